"""The words of column names in English, French, Spanish, Portuguese and German, folded.

Of other languages there are a few, chiefly so that their gusts are not taken for means.
"""

from windapp.formats.options import TimePart
from windapp.formats.table.words import word_set

WIND = word_set("wind winds wnd vent vents viento vientos vento ventos vind")
SPEED = word_set(
    "speed speeds spd spds ws wsp wspd wspeed sped sknt velocity velocities vel veloc velo vitesse vitesses "
    "vit velocidad velocidades velocidade velocita rapidez geschwindigkeit geschwindigkeiten geschw wg wgs "
    "ff ffm awnd anem anemo anemometer anemometre anemometro snelheid hws vhm intensidad intensidade "
    "wdsp wspm hastighet hastighed middelvind nopeus predkosc скорость"
)
# These mean a speed only beside a height or a speed unit, or where no other column is one.
MAYBE_SPEED = word_set("v u vv f fh vm si")
DIRECTION = word_set(
    "direction directions dir dirn direc direct wd wdir wdr drct dd ddd direccion direcao direccao "
    "direzione richtung richting wr dv vane girouette veleta rumbo rumo azimuth azim bearing riktning "
    "retning suunta kierunek"
)
# Such a direction is that of the wind only where the table has no other.
OTHER_DIRECTION = word_set("azimuth azim relative rel compass nacelle nac")
# Such a speed is read only where the table has no measured one.
CALCULATED = word_set(
    "extrapolated extrapolee extrapolada extrapoliert predicted forecast theoretical theorique teorica"
)
GUST = word_set(
    "gust gusts gst wpgt rafale rafales raf racha rachas rafaga rafagas rajada rajadas boe boen boee boeen "
    "fx fxi fxy spitze spitzen wsf raffica raffiche stoot stoten poryw porywy puuska kast byvind порыв порывы"
)
HIGHEST = word_set(
    "max maxi maximum maximal maximale maxima maximo maximas mx peak hi high highest fastest pico pointe "
    "extreme"
)
LOWEST = word_set("min mini minimum minimal minimale minima minimo lo low lowest lull")
DEVIATION = word_set(
    "std sd stdev stddev stdv stdd dev deviation sigma sig σ dispersion ecart desviacion desv desvio dp "
    "abweichung stdabw stabw abw rms"
)
MEAN = word_set(
    "avg av ave aver average averaged mean moy moyen moyenne media medio med promedio prom mittel mittlere "
    "mittelwert mw smp"
)
TEMPERATURE = word_set("temp temperature temperatura temperatur tmp tair airtc tmpc tmpf drybulb atmp tavg")
MAYBE_TEMPERATURE = word_set("t ta tt")
PRESSURE = word_set(
    "pressure pres press pression presion pressao druck baro barometer barometric bp qfe pstat psfc stp"
)
MAYBE_PRESSURE = word_set("p ps sp pr bar")
SEA_LEVEL = word_set("slp mslp msl qnh qff pmer altimeter prmsl")
SEA = word_set("sea mer mar meer meeres reduced reduite reduziert")
HUMIDITY = word_set("humidity humid hum rh relh rhum humidite humedad umidade humidade feuchte feuchtigkeit")
MAYBE_HUMIDITY = word_set("hr ur rf")
EASTWARD = word_set("u uwnd ugrd uas ua ux wspu eastward zonal")
NORTHWARD = word_set("v vwnd vgrd vas va uy wspv northward meridional")

# A column with one of these is about something else, whatever its other words say.
OTHER = word_set(
    "chill run power puissance potencia leistung energy energie energia density densite densidad densidade "
    "dichte turbulence turb turbulencia turbulenz ti vertical verticale vert vertikal inflow rotor "
    "generator gen rpm shaft gear gearbox pitch yaw blade fan flag flags quality qualite calidad qualidade "
    "qc code status count counts samples availability avail source uncertainty uncert shear veer dew rosee "
    "rocio orvalho taupunkt wet wave waves swell current sound soil water battery batt internal inside "
    "indoor panel cnr snr cubed cube squared ratio error diff difference variance var beaufort bft class "
    "bin rank feels apparent index specific absolute vapor vapour tendency rain precip precipitation "
    "visibility friction slope offset frequency freq probability duration attributes stress cos sin "
    "recorrido percurso weg sector cloud ship vehicle change int mwd crosswind headwind tailwind"
)
# The temperature or the pressure of one of these is not that of the air.
MACHINERY = word_set(
    "oil hydraulic hyd transformer trafo stator converter inverter cabinet module cpu brake motor nacelle nac"
)
OUTDOORS = word_set("ambient amb outdoor outside out external ext air")
FILLER = word_set(
    "air luft at de du del do da la of the in a standard type padrao tipica estandar rel relative "
    "relativa horizontal horiz hor hourly daily surface sfc station level true mast met lidar sodar hub "
    "component comp out outdoor outside ambient amb dry bulb value values"
)
GENERIC = word_set(
    "value values val valeur valeurs valor valores wert werte messwert data dato datos dados donnees column "
    "col obs observation observations measurement reading readings x height h"
)

TIME_PARTS: dict[TimePart, frozenset[str]] = {
    "stamp": word_set(
        "date dates datetime timestamp stamp fecha data datum horodatage horodate zeitstempel zeitpunkt "
        "valid dt ts epoch unix yyyymmdd yyyymmddhh yyyymmddhhmm aaaammjj aaaammjjhh fechahora datahora "
        "дата dateheure tmstamp yymmdd ddmmyy ddmmyyyy"
    ),
    "clock": word_set("time hhmm hrmn uhrzeit zeit temps tiempo tempo horario tijd"),
    "year": word_set("year yr yy yyyy y annee an aaaa ano anio anno jahr jaar"),
    "month": word_set("month yyyymm mo mon mm mth m mois mes monat maand"),
    "day": word_set("day dy dd d da jour jj dia tag dag"),
    "day_of_year": word_set("doy julian jday yday jd dayofyear"),
    "hour": word_set("hour hours hr hrs hh h heure heures hora horas ora stunde uur"),
    "minute": word_set("minute minutes min mn mi minuto minutos minuten"),
    "second": word_set("second seconds sec ss seconde segundo sekunde"),
}
TIME_ASIDES = word_set(
    "utc gmt lst lt local locale cet mez tu of the de du del do da la standard solar start end ending "
    "beginning debut fin inicio obs mess no num number legal hh mm ss"
)
INTERVAL_END = word_set("end ending ended fin fim ende")
INTERVAL_START = word_set("start starting begin beginning debut inicio anfang beginn")
STATION = word_set(
    "station stations stn sta stid site location loc poste estacion estacao standort stationsname icao "
    "wmo usaf airport city ville ciudad cidade stadt ort turbine mast origin place town lieu localite "
    "lugar localidad localidade buoy"
)
IDENTIFIER = word_set("id name code no nr num number numer nom nombre nome codigo cod")
LATITUDE = word_set("lat latitude latitud breite breitengrad")
LONGITUDE = word_set("lon long lng longitude longitud lange laenge langengrad")
ELEVATION = word_set("elevation elev altitude altitud alti elevacion stationshohe")
HEIGHT = word_set("height hauteur altura hohe hoehe messhohe")
