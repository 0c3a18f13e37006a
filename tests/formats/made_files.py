"""A small file of each format, with invented values, and what a careful person reads from it."""

# ruff: noqa: E501 (the files' lines are as long as their formats make them)

from typing import NamedTuple

KNOT, MPH = 1852 / 3600, 0.44704
NAN = float("nan")


class Made(NamedTuple):
    name: str
    text: str
    format: str
    speeds: list  # of the main channel, in m/s
    start: str | None  # of the first interval, on the record's clock
    height_m: float | None = None
    zone: float | None = None
    first: dict | None = None  # kind -> the first value of its first channel, in the unit shown


def tabs(text):
    return text.replace("¦", "\t")


def scaled(factor, *speeds):
    return [speed * factor for speed in speeds]


def isd_line(stamp, wind, more=""):
    place = "4+41000-090000FM-15+0200KXYZ V030"
    return f"012399911122222{stamp}{place}{wind}2200019N0160931N1+01501+00501101501{more}"


def epw_line(stamp, direction, speed):
    return (
        f"{stamp},0,?9,11.5,4.0,60,99000,0,0,300,0,0,0,0,0,0,0,{direction},{speed},5,5,20,7777,9,9,0,0,0,88"
    )


EPW_HEADER = """\
LOCATION,Exton,XX,XXX,made,000000,45.5,9.2,1.0,120
DESIGN CONDITIONS,0
TYPICAL/EXTREME PERIODS,0
GROUND TEMPERATURES,0
HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0
COMMENTS 1,
COMMENTS 2,
DATA PERIODS,1,1,Data,Sunday,1/ 1,12/31
"""

SDR_HEADER = """\
SDR¦7.3.1
-----Site Information-----
Site #¦0412
Site Desc¦Ridge
Site Elevation¦900
Latitude¦S 033° 30.000'
Longitude¦W 070° 15.000'
Time offset (hrs)¦-4
-----Sensor Information-----
Channel #¦1
Type¦1
Description¦Cup
Height¦{height}
Units¦{unit}

Channel #¦7
Type¦3
Description¦Vane
Height¦48 m
Units¦deg

Date & Time Stamp¦CH1Avg¦CH1SD¦CH1Max¦CH1Min¦CH7Avg¦CH7SD¦CH7Max¦CH7Min
"""

WYOMING_HEADER = """\
STN     TIME ALTM   TMP DEW RH  DIR SPD GUS VIS
     DD/HHMM hPa    C   C   %   deg m/s m/s km
==== ======= ====== === === === === === === ====
"""

MADE = [
    Made("ridge.dat", """\
"TOA5","Ridge","CR1000X","101","CR1000X.Std.05","CPU:a.CR1X","1","Ten"
"TIMESTAMP","RECORD","WS_40m","WS_40m_Pk","Wind_WVc(1)","Wind_WVc(2)","Wind_WVc(3)","AirTC"
"TS","RN","miles/hour","miles/hour","miles/hour","miles/hour","miles/hour","Deg C"
"","","Avg","Max","WVc","WVc","WVc","Avg"
"2021-05-20 10:10:00",1,10,20,9,200,8,12.5
"2021-05-20 10:20:00",2,"NAN",21,9,210,8,12.5
"2021-05-20 10:30:00",3,7999,22,9,220,8,12.5
"2021-05-20 10:40:00",4,12,23,9,220,8,12.5
"2021-05-20 10:50:00",5,12,23,,220,8,12.5
"2021-05-20 11:00:00",6,12,23,,220,8,12.5
""", "Campbell TOA5", scaled(MPH, 10, NAN, NAN, 12, 12, 12), "2021-05-20T10:00", 40, None,
        {"gust": 20 * MPH, "direction": 200, "direction_std": 8, "temperature": 12.5}),
    Made("000412_meas.txt", tabs("""\
NRG Systems SymphoniePRO Desktop Application
Site Number:¦000412
Site Description:¦Ridge
Latitude:¦40.1
Longitude:¦-100.2
Elevation:¦800
Time Zone:¦UTC-06:00
Channel:¦1
Height:¦60.00
Bearing:¦315.00
Data
Timestamp¦Ch1_Anem_60.00m_NW_Avg_m/s¦Ch1_Anem_60.00m_NW_SD_m/s¦Ch13_Vane_57.00m_N_Avg_Deg¦Ch16_Analog_3.00m_N_Avg_kPa
2021-05-20 10:00:00¦7.25¦0.5¦123¦92.1
2021-05-20 10:10:00¦-1000¦-1000¦124¦92.1
2021-05-20 10:20:00¦7.75¦0.6¦125¦92.1
"""), "NRG SymphoniePRO", [7.25, NAN, 7.75], "2021-05-20T10:00", 60, -6,
        {"speed_std": 0.5, "direction": 123, "pressure": 921}),
    Made("logr.dat", tabs("""\
NRG Systems Data Logger
Site:¦Ridge
Time Zone:¦-5
Channel:¦5
Description:¦Thermometer
Units:¦deg_C
Height:¦3.00
Channel:¦401
Units:¦m/s
Height:¦80.00
Timestamp¦Ch5_Avg_deg_C¦Ch5_Max_deg_C¦Ch401_Avg_m/s¦Ch401_Gust_m/s
2021-05-20T15:00:00Z¦9.5¦11¦6.5¦9.1
2021-05-20T15:10:00Z¦9.5¦11¦6.7¦9.2
"""), "NRG LOGR", [6.5, 6.7], "2021-05-20T10:00", 80, -5, {"temperature": 9.5, "gust": 9.1}),
    Made("041220210304001.txt", tabs(SDR_HEADER.format(height="164ft", unit="mph") + """\
04/03/2021 00:00:00¦10.0¦1.0¦14¦7¦90¦5¦99¦0
04/03/2021 00:10:00¦11.0¦1.0¦14¦7¦91¦5¦99¦0
"""), "NRG SDR", scaled(MPH, 10, 11), "2021-03-04T00:00", 49.99, -4, {"direction": 90, "gust": 14 * MPH}),
    Made("explorer.txt", """\
Read by,Somebody
DR Version,2.1
Site Number,0007
[Channel01]
Height,100
Units,English
[Channel02]
Height,90
Time Stamp,Average Speed,Standard Deviation,Average Direction
5/20/2003 0:00,10.0,2.0,270
5/20/2003 0:10,20.0,2.0,270
""", "NRG Wind Explorer", scaled(MPH, 10, 20), "2003-05-20T00:00", 30.48, None,
        {"speed_std": 2 * MPH, "direction": 270}),
    Made("export.txt", tabs("""\
Hill farm

Latitude = S 12.5
Longitude = W 40.25
Elevation = 300 m
Calm threshold = 0 mph

Time stamps indicate the end of the time step.

Date/Time¦Speed 50 m¦Direction 50 m
2021-05-20 10:10¦10¦45
2021-05-20 10:20¦9999¦45
2021-05-20 10:30¦12¦45
"""), "Windographer", scaled(MPH, 10, NAN, 12), "2021-05-20T10:00", 50),
    Made("cube2.sta", tabs("""\
HeaderSize=4
GPS Location=Lat:10.5°S, Long:45.0°W
timezone=UTC-3
Altitudes (m)=¦40¦100
****
Timestamp (end of interval)¦Ext Temp (°C)¦40m Wind Speed (m/s)¦¦100m Wind Speed (m/s)¦100m Wind Speed Dispersion (m/s)
2021/05/20 10:10¦0.00¦5.1¦¦6.1¦0.4
2021/05/20 10:20¦0.00¦5.2¦¦6.2¦0.4
"""), "WindCube", [6.1, 6.2], "2021-05-20T10:00", 100, -3, {"speed_std": 0.4, "temperature": None}),
    Made("cube1.sta", tabs("""\
HeaderLength=2
Altitudes(m)=¦50¦90
Date¦Vhm1¦Azim1¦¦Vhm2¦dVh2¦Azim2
03/05/2012 10:10:00¦5.1¦10¦¦6.1¦0.4¦12
03/05/2012 10:20:00¦5.2¦10¦¦6.2¦0.4¦12
"""), "WindCube", [6.1, 6.2], "2012-05-03T10:00", 90, None, {"direction": 10}),
    Made("zx.CSV", """\
CSV Converter: v1.2;Unit: 1;Time sync: UTC +2 hrs;Time stamps indicate the beginning of the averaging period
Reference;Time and Date;Met Wind Speed (m/s);Wind Direction (deg) at 120m;Horizontal Wind Speed (m/s) at 120m
1;03.05.2021 10:00:00;2,5;180,5;8,25
2;03.05.2021 10:10:00;2,5;9998;9998
3;03.05.2021 10:20:00;2,5;181,5;8,75
""", "ZX lidar", [8.25, NAN, 8.75], "2021-05-03T10:00", 120, 2, {"direction": 180.5}),
    Made("ammonit.csv", """\
Date/time,Top 225;wind_speed;Avg,Top 225;wind_speed;StdDev,Top 225;wind_speed;Count,Baro;air_pressure;Avg,C1;Avg
2021-05-20 00:00:00,7.1,0.7,600,950.5,140
2021-05-20 00:10:00,---,---,0,950.5,0
2021-05-20 00:20:00,7.3,0.7,600,950.5,144

[System]
name=Ridge
timezone=UTC+05:30

[Top 225;wind_speed]
unit=m/s
sensor_height=99.5

[Baro;air_pressure]
unit=hPa
""", "Ammonit", [7.1, NAN, 7.3], "2021-05-20T00:00", 99.5, 5.5, {"speed_std": 0.7, "pressure": 950.5}),
    Made("atlas.wnd", """\
00FF00FF
Kintech Engineering Atlas Output Data File#2.0#UTC+01:00:00#yyyy/MM/dd#,#.# #Ridge#1#0#x#[\
{"ColumnPrefix":"FRQ(1)","Name":"F1","Units":"m/s","Height":82.0,"Orientation":90.0,"Magnitude":1},\
{"ColumnPrefix":"FRQ(6)","Name":"F6","Units":"mBar","Height":5.0,"Magnitude":4}]
DateTime FRQ(1) FRQ(1)-STDev FRQ(6)
DateTime F1_WS_82_90_X F1_WS_82_90_X-STDev F6_PR_5_0_X
2021-05-20,00:10 6.125 0.500 1,011.0
2021-05-20,00:20 6.250 0.500 999.0
""", "Kintech Atlas", [6.125, 6.25], "2021-05-20T00:10", 82, 1, {"pressure": 1011, "speed_std": 0.5}),
    Made("download.txt", tabs("""\
¦¦Temp¦Out¦Wind¦Wind¦Wind¦Hi¦Hi¦
Date¦Time¦Out¦Hum¦Speed¦Dir¦Run¦Speed¦Dir¦Bar
05/20/21¦12:30 p¦15.5¦70¦0.9¦NE¦1.6¦2.2¦E¦1012.0
05/20/21¦1:00 p¦15.5¦70¦1.3¦---¦2.4¦3.6¦E¦1012.0
05/20/21¦1:30 p¦15.5¦70¦2.7¦S¦4.8¦4.9¦E¦1012.0
"""), "Davis WeatherLink", [0.9, 1.3, 2.7], "2021-05-20T12:00", None, None, {"direction": 45, "gust": 2.2}),
    Made("hobo.csv", """\
"Plot Title: Orchard"
"#","Date Time, GMT-07:00","Wind Speed, mph (LGR S/N: 1, SEN S/N: 2)","Gust Speed, mph (LGR S/N: 1, SEN S/N: 2)",\
"Wind Direction, ø (LGR S/N: 1, SEN S/N: 3)","Host Connected (LGR S/N: 1)"
1,05/20/21 12:15:00 AM,4.5,9.0,300,
2,05/20/21 12:21:07 AM,,,,Logged
3,05/20/21 12:30:00 AM,5.5,9.5,301,
4,05/20/21 12:45:00 AM,6.5,9.5,302,
5,05/20/21 01:00:00 AM,7.5,9.5,303,
""", "HOBO", scaled(MPH, 4.5, 5.5, 6.5, 7.5), "2021-05-20T00:00", None, -7, {"direction": 300, "gust": 9 * MPH}),
    Made("meteo.txt", tabs("""\
WindPRO Meteo Data Export version 7
Geographical Coordinates (WGS84):¦Longitude: ¦9,5¦Latitude: ¦55,25
Date time format:¦dd-MM-yyyy hh:mm
Decimal separator:¦","
UTC offset [minutes]:¦-60
TimeStamp¦MeanWindSpeedUID_80.0m|Mean wind speed¦SampleStatus_80.0m¦DataStatus_MeanWindSpeedUID_80.0m
¦[m/s]¦¦
03-05-2021 13:00¦7,5¦0¦0
03-05-2021 13:10¦0,3¦0¦1
03-05-2021 13:20¦0,4¦1¦0
03-05-2021 13:30¦7,7¦0¦0
"""), "windPRO", [7.5, NAN, NAN, 7.7], "2021-05-03T13:00", 80, 1),
    Made("vortex.txt", """\
Lat=-20.5  Lon=30.25  Hub-Height=120  Timezone=02.0   ASL-Height(avg. 3km-grid)=900
VORTEX - made

YYYYMMDD HHMM  M(m/s) D(deg)  T(C)  De(k/m3) PRE(hPa)
20210520 0000    7.1     80   14.5    1.10     905.0
20210520 0100    7.2     81   14.5    1.10     905.0
""", "Vortex", [7.1, 7.2], "2021-05-20T00:00", 120, 2, {"pressure": 905}),
    Made("wtk.csv", """\
SiteID,1,Site Timezone,-6,Data Timezone,0,Longitude,-99.5,Latitude,40.5
Year,Month,Day,Hour,Minute,wind speed at 100m (m/s),air temperature at 100m (K),wind speed at 140m (m/s)
2012,5,20,6,30,8.5,283.15,N/A
2012,5,20,7,30,8.6,283.15,N/A
""", "WIND Toolkit", [8.5, 8.6], "2012-05-20T00:00", 100, -6, {"temperature": 10}),
    Made("site.srw", "1,city??,XX,??,2013,40.5,-99.5,700,1,8760\nmade\nSpeed,Pressure,speed\nm/s,atm,m/s\n50,50,110\n"
        + "5.5,1.0,6.5\n" * 8760, "SAM wind resource", [6.5] * 8760, "2013-01-01T00:00", 110, None, {"pressure": 1013.25}),
    Made("merra.csv", """\
time,lat,lon,U50M,V50M,T2M,PS
2021-05-20 00:30:00,10.0,0.0,-3.0,0.0,290.15,99000
2021-05-20 00:30:00,10.5,0.0,9.0,9.0,290.15,99000
2021-05-20 01:30:00,10.0,0.0,3.0,-4.0,290.15,99000
2021-05-20 01:30:00,10.5,0.0,9.0,9.0,290.15,99000
""", "Reanalysis CSV", [3, 5], "2021-05-20T00:00", 50, 0, {"direction": 90, "temperature": 17, "pressure": 990}),
    Made("power.csv", """\
-BEGIN HEADER-
NASA/POWER Hourly Data
Dates (month/day/year): 05/20/2021 through 05/20/2021 in LST
Location: Latitude  12.0   Longitude 29.0
-END HEADER-
YEAR,MO,DY,HR,WS10M,WS50M,WD50M,PS
2021,5,20,0,3.1,4.1,20.5,95.5
2021,5,20,1,3.2,4.2,20.5,95.5
2021,5,20,2,-999.0,-999.0,-999.0,-999.0
""", "NASA POWER", [4.1, 4.2, NAN], "2021-05-20T00:00", 50, 2, {"pressure": 955}),
    Made("daily.csv", "YEAR,DOY,WS2M,WS2M_MAX\n2021,32,2.1,5\n2021,33,2.2,6\n", "NASA POWER", [2.1, 2.2], "2021-02-01T00:00", 2),
    Made("open-meteo.csv", """\
location_id,latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
0,52.5,13.4,38.0,7200,Europe/Berlin,CEST
1,48.1,11.6,520.0,7200,Europe/Berlin,CEST

location_id,time,windspeed_100m (kn),wind_gusts_10m (kn),pressure_msl (hPa)
0,2021-05-20T01:00,10.0,20,1001.5
0,2021-05-20T02:00,11.0,20,1001.5
1,2021-05-20T01:00,3.0,20,1001.5
1,2021-05-20T02:00,3.0,20,1001.5

location_id,time,wind_speed_10m_max (kn)
0,2021-05-20,30.0
""", "Open-Meteo", scaled(KNOT, 10, 11), "2021-05-20T00:00", 100, 1, {"sea_level_pressure": 1001.5}),
    Made("ninja.csv", '''\
# Renewables.ninja Wind (Point API),,,
"# Units: time in UTC, local_time in Asia/Tokyo",,,
"# {""params"": {""lat"": ""35.1"", ""lon"": ""139.2"", ""height"": ""95""}}",,,
time,local_time,electricity,wind_speed
20/05/2021 00:00,20/05/2021 09:00,0.3,6.25
20/05/2021 01:00,20/05/2021 10:00,0.4,6.5
''', "Renewables.ninja", [6.25, 6.5], "2021-05-20T09:00", 95, 9),
    Made("exton.epw", EPW_HEADER + "\n".join(
        [epw_line("2021,5,20,23", 100, 3.5), epw_line("2021,5,20,24", 999, 447.0), epw_line("2021,5,21,1", 110, 4.5)]
    ), "EPW", [3.5, NAN, 4.5], "2021-05-20T22:00", 10, 1, {"temperature": 11.5, "humidity": 60, "pressure": 990}),
    Made("tmy.CSV", """\
700000,"EXTON FIELD",XX,-7.0,40.0,-105.0,1600
Date (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),Pressure (mbar),Wdir (degrees),Wspd (m/s),Wspd source,Wspd uncert (code)
05/20/1999,23:00,0,835,250,4.1,A,7
05/20/1999,24:00,0,835,0,-9900,?,0
""", "TMY3", [4.1, NAN], "1999-05-20T22:00", 10, -7, {"pressure": 835}),
    Made("isd.csv", """\
"STATION","DATE","LATITUDE","LONGITUDE","ELEVATION","NAME","WND","TMP","DEW","SLP","OC1"
"99911122222","2021-05-20T06:00:00","41.0","-90.0","200","EXTON","250,1,N,0041,1","+0200,1","+0200,1","10150,1","0103,1"
"99911122222","2021-05-20T07:00:00","41.0","-90.0","200","EXTON","999,9,C,9999,9","+9999,9","+9999,9","99999,9",
"99911122222","2021-05-20T08:00:00","41.0","-90.0","200","EXTON","250,1,N,0410,3","+0200,1","+0100,1","10150,1",
"99911122222","2021-05-20T09:00:00","41.0","-90.0","200","EXTON","999,9,V,0015,1","+0200,1","+0100,1","10150,1",
""", "NOAA ISD CSV", [4.1, 0, NAN, 1.5], "2021-05-20T00:00", None, -6,
        {"direction": 250, "gust": 10.3, "humidity": 100, "sea_level_pressure": 1015}),
    Made("999111-22222-2021", "\n".join([
        isd_line("202105200553", "2501N00411", "ADDMA1101501099201OC101031REMMET METAR KXYZ 200553Z 25008KT"),
        isd_line("202105200653", "9999C00001"),
        isd_line("202105200753", "2601N00511"),
    ]), "NOAA ISD", [4.1, 0, 5.1], "2021-05-20T00:00", None, -6, {"temperature": 15, "pressure": 992, "gust": 10.3}),
    Made("999111-22222-2020", """\
2020 05 20 00   150    50  9999   250    41     4 -9999 -9999
2020 05 20 01   150    50 10150     0     0     4 -9999 -9999
2020 05 20 02   150    50 10150 -9999 -9999     4 -9999 -9999
""", "NOAA ISD-Lite", [4.1, 0, NAN], "2020-05-20T00:00", None, 0, {"temperature": 15, "humidity": 51.2}),
    Made("ghcnh.psv", """\
STATION|Station_name|DATE|LATITUDE|LONGITUDE|wind_direction|wind_speed|wind_speed_Measurement_Code|wind_gust
XXW00000001|EXTON|2021-05-20T02:00:00|50.0|15.0|VRB|1.5|V-Variable|
XXW00000001|EXTON|2021-05-20T00:00:00|50.0|15.0|200|4.6|N-Normal|9.3
XXW00000001|EXTON|2021-05-20T01:00:00|50.0|15.0|999|0.0|C-Calm|
""", "NOAA GHCNh", [4.6, 0, 1.5], "2021-05-20T01:00", None, 1, {"gust": 9.3}),
    Made("lcd1.csv", """\
STATION,DATE,REPORT_TYPE,HourlyDryBulbTemperature,HourlyStationPressure,HourlyWindDirection,HourlyWindSpeed,REPORT_TYPE
99911122222,2021-05-20T21:52:00,FM-15,50,29.00,200,10,FM-15
99911122222,2021-05-20T22:52:00,FM-15,50s,29.00,VRB,5s,FM-15
99911122222,2021-05-20T23:52:00,FM-15,50,29.00,000,0,FM-15
99911122222,2021-05-20T23:59:00,SOD,,,,,SOD
""", "NOAA LCD", scaled(MPH, 10, 5, 0), "2021-05-20T22:00", None, None, {"temperature": 10, "pressure": 982.05}),
    Made("LCD_XXW00000001_2021.csv", """\
STATION,DATE,LATITUDE,LONGITUDE,HourlyDryBulbTemperature,HourlyWindSpeed
XXW00000001,2021-05-20T00:00:00,41,-90,12.2,4.6
XXW00000001,2021-05-20T01:00:00,41,-90,12.2,5.1
""", "NOAA LCD", [4.6, 5.1], "2021-05-20T00:00", None, None, {"temperature": 12.2}),
    Made("asos.txt", tabs("""\
#DEBUG: Format Typ    -> tdf
station¦valid¦lon¦lat¦tmpf¦drct¦sped¦gust_mph
AAA¦2021-05-20 04:54¦-75.0¦40.0¦50.0¦200¦11.5¦M
BBB¦2021-05-20 04:55¦-90.0¦40.0¦50.0¦200¦30¦M
AAA¦2021-05-20 05:54¦-75.0¦40.0¦50.0¦M¦4.6¦M
BBB¦2021-05-20 05:55¦-90.0¦40.0¦50.0¦200¦30¦M
"""), "Iowa Mesonet ASOS", scaled(MPH, 11.5, 4.6), "2021-05-20T00:00", None, -5, {"temperature": 10}),
    Made("ogimet.txt", """\
##########################
# METAR/SPECI from XXAA
202105200300 METAR XXAA 200300Z NIL=
202105200200 METAR XXAA 200200Z /////KT 9999 10/05 Q1010 TEMPO 27030KT=
202105200100 METAR XXAA 200100Z 27099KT 9999 10/05 Q1010=
202105200100 METAR COR XXAA 200100Z VRB02MPS 9999
                        10/05 Q1010=
202105200000 METAR XXAA 200000Z AUTO 25010G22KT 220V280 9999 M02/M05 A2992 RMK PK WND 25030/01
202105200000 TAF XXAA 200000Z 2001/2101 30040KT 9999
                      BECMG 2006/2008 31020KT=
""", "METAR", [10 * KNOT, 2, NAN, NAN], "2021-05-20T00:00", None, 0,
        {"gust": 22 * KNOT, "temperature": -2, "sea_level_pressure": 1013.2}),
    Made("commas.txt", """\
XXAA,2021,05,20,00,00,METAR XXAA 200000Z 25018KMH CAVOK 10/05 Q1010=
XXAA,2021,05,20,00,30,METAR XXAA 200030Z 00000KMH CAVOK 10/05 Q1010=
""", "METAR", [5, 0], "2021-05-20T00:00", None, 0),
    Made("XXAA 2021-12.txt", "XXAA 312300Z 25010KT CAVOK\nXXAA 010000Z 25012KT CAVOK\n",
        "METAR", scaled(KNOT, 10, 12), "2021-12-31T23:00", None, 0),
    Made("bare.txt", "METAR XXAA 302300Z 25010KT CAVOK=\nMETAR XXAA 010000Z 25012KT CAVOK=\n",
        "METAR", scaled(KNOT, 10, 12), None),
    Made("wyoming.html", f"""\
<HTML><H3>Observations for EXTON (XXAA) 2300Z 30 Apr 2021 to 0100Z 1 May 2021</H3>
<PRE>
{WYOMING_HEADER}XXAA 01/0100 1010.0  25  20  74              10.0
XXAA 01/0000 1010.0  25  20  74       2     10.0
XXAA 30/2300 1011.0  26  20  70 210   4   9 10.0
</PRE>
<PRE>
{WYOMING_HEADER.replace("m/s m/s", "kts kts")}XXAA 01/0200 1010.0  25  20  74 200  10     10.0
</PRE></HTML>
""", "Wyoming surface listing", [4, 2, NAN, 10 * KNOT], "2021-04-30T23:00", None, 0,
        {"direction": 210, "gust": 9, "sea_level_pressure": 1011}),
    Made("hourly.csv", """\
time,temp,dwpt,rhum,prcp,snow,wdir,wspd,wpgt,pres,tsun,coco
2021-05-20 00:00:00,11.0,5.0,66,0,,250,18.0,36.0,1012.0,,2
2021-05-20 01:00:00,11.0,5.0,66,0,,250,,,1012.0,,2
""", "Meteostat", [5, NAN], "2021-05-20T00:00", None, None, {"gust": 10, "sea_level_pressure": 1012}),
    Made("10999.csv", "2021-05-20,0,11.0,5.0,66,0.0,,250,7.2,,1012.0,,2\n2021-05-20,1,11.0,5.0,66,0.0,,250,3.6,,1012.0,,2\n",
        "Meteostat", [2, 1], "2021-05-20T00:00", None, 0),
    Made("produkt_zehn_min_ff.txt", """\
STATIONS_ID;MESS_DATUM;  QN;FF_10;DD_10;eor
        999;202105200010;    3;   4.4; 250;eor
        999;202105200020;    3;-999; 990;eor
""", "DWD", [4.4, NAN], "2021-05-20T01:00", None, 1),
    Made("uurgeg.txt", """\
# STN         LON(east)   LAT(north)  ALT(m)      NAME
# 901         5.000       52.000      2.00        Exdorp
# STN,YYYYMMDD,    H,   DD,   FH,   FF,   FX,    T,    P
  901,20210520,   23,  990,   35,   40,   80,  105,10120
  901,20210520,   24,  200,     ,     ,   80,  105,10120
  901,20210521,    1,  200,   45,   40,   80,  105,10120
  902,20210520,   23,  200,   95,   90,  180,  105,10120
""", "KNMI", [3.5, NAN, 4.5], "2021-05-20T23:00", None, 1, {"gust": 8, "temperature": 10.5, "sea_level_pressure": 1012}),
    Made("H_99.csv", """\
NUM_POSTE;NOM_USUEL;LAT;LON;ALTI;AAAAMMJJHH;FF;QFF;DD;QDD;FXY;FXI;FF2;T;PSTAT
09999001;EXVILLE;43.0;1.5;400;2021052000;3.4;1;250;1;5.0;8.1;2.0;11.5;968.0
09999001;EXVILLE;43.0;1.5;400;2021052001;3.6;1;250;1;5.0;8.1;2.0;11.5;968.0
09999002;AUTRE;43.2;1.6;900;2021052000;9.4;1;250;1;15.0;18.1;2.0;11.5;910.0
""", "Météo-France", [3.4, 3.6], "2021-05-20T01:00", 10, 1, {"gust": 8.1, "pressure": 968}),
    Made("commande.csv", "POSTE;DATE;FF;DD\n97499001;2021052000;3,4;250\n97499001;2021052001;3,6;250\n",
        "Météo-France", [3.4, 3.6], "2021-05-20T00:00", 10),
    Made("synop.csv", """\
numer_sta;date;pmer;dd;ff;t;pres;raf10;
07999;20210520000000;101200;250;3.400000;283.150000;99000;mq;
07999;20210520030000;101200;mq;mq;283.150000;99000;mq;
""", "Météo-France SYNOP", [3.4, NAN], "2021-05-20T01:00", 10, 1, {"temperature": 10, "pressure": 990}),
    Made("INMET.CSV", """\
REGI?O:;N
UF:;AM
ESTA??O:;EXVILA
CODIGO (WMO):;A999
LATITUDE:;-3,5
LONGITUDE:;-60,5
ALTITUDE:;50
DATA DE FUNDA??O (YYYY-MM-DD):;2000-01-01
DATA (YYYY-MM-DD);HORA (UTC);VENTO, DIRE??O HORARIA (gr) (? (gr));VENTO, RAJADA MAXIMA (m/s);VENTO, VELOCIDADE HORARIA (m/s);
2018-05-20;19:00;100;4,5;,3;
2018-05-20;20:00;-9999;-9999;-9999;
2018-05-20;21:00;100;5,5;1,5;
""", "INMET", [0.3, NAN, 1.5], "2018-05-20T14:00", 10, -4, {"gust": 4.5}),
    Made("eng-hourly.csv", """\
"Station Name","EXTON A"
"Latitude","50.0"
"Longitude","-100.0"
"Elevation","400"
"Climate Identifier","5099999"

"Date/Time","Year","Temp (°C)","Wind Dir (10s deg)","Wind Dir Flag","Wind Spd (km/h)","Wind Spd Flag","Wind Chill"
"2021-05-20 00:00","2021","-3.0","27","","18","","-9"
"2021-05-20 01:00","2021","-3.0","","M","","M",""
""", "Environment Canada", [5, NAN], "2021-05-20T00:00", 10, None, {"direction": 270}),
    Made("49999h1995.txt", """\
YY MM DD hh WD   WSPD GST  WVHT  BAR    ATMP  DEWP
95 05 20 00 099  6.5  8.0 99.00 1012.0  10.0 999.0
95 05 20 01 999 99.0 99.0 99.00 9999.0 999.0 999.0
""", "NDBC", [6.5, NAN], "1995-05-20T00:00", None, 0, {"direction": 99}),
    Made("49999.txt", """\
#YY  MM DD hh mm WDIR WSPD GST
#yr  mo dy hr mn degT m/s  m/s
2021 05 20 00 30 200  7.0  9.0
2021 05 20 00 20  MM   MM   MM
2021 05 20 00 10 210  6.0  8.0
""", "NDBC", [6, NAN, 7], "2021-05-20T00:00", None, 0, {"gust": 8}),
    Made("gsod.csv", """\
"STATION","DATE","LATITUDE","LONGITUDE","ELEVATION","NAME","TEMP","STP","WDSP","MXSPD","GUST"
"99999900001","2021-05-20","6.1","1.2","22","EXTON","  77.0","005.1","  6.0"," 12.0"," 20.0"
"99999900001","2021-05-21","6.1","1.2","22","EXTON","  78.0","999.9","999.9","999.9","999.9"
""", "NOAA GSOD", [6 * KNOT, NAN], "2021-05-20T00:00", None, None, {"temperature": 25, "pressure": None}),
    Made("ogd-smn.csv", """\
station_abbr;reference_timestamp;tre200h0;fkl010h1;dkl010h0;fkl010h0
EXT;20.05.2021 01:00;11.5;7.5;200;4.5
EXT;20.05.2021 02:00;11.0;8.5;210;5.5
""", "MeteoSwiss", [4.5, 5.5], "2021-05-20T01:00", None, 1, {"gust": 7.5, "direction": 200}),
    Made("rp5.csv", """\
# Weather station Exton
"Local time in Exton";"T";"Po";"P";"U";"DD";"Ff";"ff10";
"20.05.2021 03:00";"20.0";"750.0";"760.0";"60";"Calm, no wind";"0";"";
"20.05.2021 00:00";"21.0";"750.1";"760.1";"60";"Wind blowing from the south-west";"4";"9";
""", "rp5", [4, 0], "2021-05-20T00:00", None, None, {"direction": 225, "gust": 9, "pressure": 1000.05}),
    Made("HM01X_Data.txt", """\
hm,Station Number,Year Month Day Hour Minutes in YYYY,MM,DD,HH24,MI format in Local time,Year Month Day Hour Minutes in YYYY,MM,DD,HH24,MI format in Local standard time,Wind speed in km/h,Wind speed quality,Wind direction in degrees true,#
hm, 99001,2021,01,20,01,00,2021,01,20,00,00, 18.0,N,200,#
hm, 99001,2021,01,20,01,30,2021,01,20,00,30, 36.0,N,210,#
""", "Bureau of Meteorology", [5, 10], "2021-01-20T00:00", None, None, {"direction": 200}),
    Made("crossing.csv", """\
name,datetime,temp,feelslike,windgust,windspeed,winddir
Exton,2021-05-20T00:00:00,20,20,18,9,200
Exton,2021-05-20T01:00:00,21,21,27,18,210
""", "Visual Crossing", [2.5, 5], "2021-05-20T00:00", None, None, {"gust": 5}),
    Made("crossing-daily-us.csv", """\
name,datetime,tempmax,temp,feelslike,windspeed,windspeedmean,winddir
Exton,2021-05-20,86,77,77,20,10,200
Exton,2021-05-21,87,78,78,22,11,210
""", "Visual Crossing", scaled(MPH, 10, 11), "2021-05-20T00:00", None, None, {"temperature": 25}),
]  # fmt: skip

TAB = "Made\n55.0 10.0 40.0\n4 1.0 0.0\n 10 20 30 40\n2 1000 500 0 250\n4 0 500 1000 750\n"
OMWC = (
    '<RveaObservedWindClimate><RveaAnemometerSiteDetails HeightAGL="30" LatitudeDegrees="55" '
    'LongitudeDegrees="10" Description="Made"/>'
    + "".join(
        f'<ObservedWind CentreAngleDegrees="{angle}" SectorFrequency="{share}"><SpeedBin UpperSpeedBound="2" '
        f'Frequency="{low}"/><SpeedBin UpperSpeedBound="4" Frequency="{1 - low}"/></ObservedWind>'
        for angle, share, low in ((0, 0.1, 1), (90, 0.2, 0.5), (180, 0.3, 0), (270, 0.4, 0.25))
    )
    + "</RveaObservedWindClimate>"
)


def write(folder, name, text):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path
