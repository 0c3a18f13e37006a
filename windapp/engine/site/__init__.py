"""From a mast to a yield: height, air, turbulence, extremes, long-term correction and energy."""
