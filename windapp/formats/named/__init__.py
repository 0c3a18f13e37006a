"""Formats that are known by their signature. Most are a few facts about the shared table reader."""
