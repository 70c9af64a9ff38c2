"""Made-up files in each agency's layout, which hold the known motions `GALS`."""

import io
import json
import warnings
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from fastfrag.units import G

COUNT, STEP = 123, 0.01


def _motion(peak, pace):
    values = np.sin(np.arange(COUNT) / pace) * np.hanning(COUNT + 2)[1:-1]
    return np.round(peak * values / np.abs(values).max(), 3)


#: North, east and up, in cm/s2. The count fills no layout's last line.
GALS = NORTH, EAST, UP = _motion(250, 2.3), _motion(180, 3.1), _motion(90, 1.7)
TIMES = STEP * np.arange(COUNT)
SENSITIVITY = 400_000  # counts for 1 m/s2


@dataclass(frozen=True)
class Sample:
    """A file, the motions in it, and by how many cm/s2 its layout rounds them."""

    content: str | bytes
    motions: tuple
    rounding: float = 1e-3
    given: dict = field(default_factory=dict)
    uncorrected: bool = False

    def written(self, path):
        path.write_bytes(self.data)
        return path

    @property
    def data(self):
        return self.content.encode() if isinstance(self.content, str) else self.content


def fields(values, form, across):
    """Fortran's fixed fields, ``across`` to a line."""
    cells = [format(value, form) for value in values]
    return "".join("".join(cells[i : i + across]) + "\n" for i in range(0, len(cells), across))


def peak(values):
    return np.abs(values).max()


def in_g(values):
    return values / (100 * G)


def peer(count_line=f"NPTS= {COUNT:6}, DT=   .0100 SEC,", kind="ACCELERATION", label="090"):
    return (
        f"PEER NGA STRONG MOTION DATABASE RECORD\nNowhere, 1/1/2030, Made-up Road, {label}\n"
        f"{kind} TIME SERIES IN UNITS OF G\n{count_line}\n{fields(in_g(EAST), '15.7E', 5)}"
    )


def esm(kind="ACCELERATION"):
    return (
        "EVENT_NAME: NOWHERE\nEVENT_ID: XX-2030-0001\nNETWORK: XX\nSTATION_CODE: XYZ\nLOCATION: \n"
        f"SAMPLING_INTERVAL_S: 0.010000\nNDATA: {COUNT}\nSTREAM: HNZ\nUNITS: cm/s^2\n"
        f"PGA_CM/S^2: {peak(UP)}\nDATA_TYPE: {kind}\nUSER5: \n{fields(UP, '.6f', 1)}"
    )


def itaca(kind="Accelaration"):
    return (
        "Event Date & Time : 2030-01-01 00:00:00\nStation Code / Name : 9999 / Nowhere\n"
        f"Orientation : NS\nTime Increment (s) : 0.01\nNumber of Data : {COUNT}\n"
        f"PGA (m/s/s) : {peak(NORTH) / 100}\n{kind} time series in m/s/s\n"
        + fields(NORTH / 100, "14.7E", 5)
    )


def knet(direction="U-D"):
    counts = np.round(1000 * UP).astype(int) + 5000
    return (
        "Origin Time       2030/01/01 00:00:00\nMag.              6.0\nStation Code XYZ001\n"
        f"Sampling Freq(Hz) 100Hz\nDuration Time(s)  {COUNT * STEP}\nDir. {direction}\n"
        f"Scale Factor      2000(gal)/2000000\nMax. Acc. (gal)   {peak(UP - UP.mean()):.3f}\n"
        f"Memo.\n{fields(counts, '9d', 8)}"
    )


def afad():
    peaks = f"(N-S) {peak(NORTH)} (E-W) {peak(EAST)} (U-D) {peak(UP)}"
    return (
        "STRONG GROUND MOTION RECORDS OF TURKIYE\nEARTHQUAKE DATE : 2030/01/01 00:00:00 (GMT)\n"
        f"STATION ID : 9999\nNUMBER OF DATA : {COUNT}\nSAMPLING INTERVAL (sec) : 0.01\n"
        f"RAW PGA VALUES (gal) : {peaks}\n     N-S          E-W          U-D\n"
        + fields(np.column_stack(GALS).ravel(), "13.6f", 3)
    )


def _volume_tables(integers_across=16, reals=50, reals_across=8):
    return fields(range(100), "5d", integers_across) + fields([0.5] * reals, "10.3f", reals_across)


_CHANNELS = ((1, "360 Deg", NORTH), (2, "Up", UP), (3, " 90 Deg", EAST))


def csmip_corrected():
    """Its positive values of three digits fill their fields, and touch those before them."""
    text = ""
    for number, label, values in _CHANNELS:
        text += (
            f"Corrected accelerogram   99999-X0000-30001.01       Chan  {number}: {label}   from\n"
            f"Uncorrected Accelerogram Data\nPeak acceleration = {peak(values)} cm/sec/sec\n"
            f"{_volume_tables()} {COUNT} points of accel data equally spaced at  .010 sec, in "
            "cm/sec2.\n"
        )
        cells = [f"{value:.6f}"[:10].rjust(10) for value in values]
        text += fields(cells, "", 8)
        for kind in ("veloc", "displ"):
            text += f" {COUNT} points of {kind} data equally spaced at  .010 sec\n"
            text += fields(values / 50, "10.5f", 8)
        text += f"/&  ----------  End of data for channel  {number}  ----------\n"
    return text


def csmip_uncorrected():
    return "".join(
        "Uncorrected Accelerogram Data             Processed: 01/01/30, XYZ\n"
        f"99999-X0000-30001.01\nChan  {number}: {label}\n"
        f"No. of Points = {COUNT:6}  Record Length =  1.230 sec   at 100 Samples/sec\n"
        f"Units of uncor data are sec and g .   Max  = {in_g(peak(values)):.3f} g , at 0.6 sec.\n"
        f"{_volume_tables()}{COUNT:6} Accelerogram points at 100 pts/sec in units of g .  "
        f"Format: (8f9.6)\n{fields(in_g(values), '9.6f', 8)}/&  --- End of Data ---\n"
        for number, label, values in _CHANNELS
    )


def timed_uncorrected(times=TIMES, channels=_CHANNELS):
    """The older Volume 1, as RENADIC has it: each sample, in tenths of g, after its time."""
    return "".join(
        f"UNCORRECTED ACCELEROGRAM DATA\nNOWHERE\nCHAN  {number}: {label.upper()}\n"
        f"NO. OF POINTS = {COUNT:6}  RECORD LENGTH =  1.230 SEC\n"
        f"UNITS OF UNCOR ACCEL ARE SEC AND G/10.\n{_volume_tables()}"
        f"{fields(np.column_stack([times, 10 * in_g(values)]).ravel(), '7.3f', 10)}/&\n"
        for number, label, values in channels
    )


def bhrc():
    return "".join(
        f"* VOL1DS FILE:  9999/01\nInst Type = MADE-UP\n\nCOMP {label}\n"
        f"NO. OF POINTS = {COUNT:6}      DURATION =   1.230\nUNITS ARE SECONDS AND G/10\n"
        f"{' ' * 70}\n{_volume_tables(15, 38, 6)}{fields(10 * in_g(values), '13.5E', 10)}/&\n"
        for label, values in (("L1", NORTH), ("V2", UP), ("T3", EAST))
    )


def geonet(corrected=True):
    text = ""
    for label, values in zip(("N00E", "N90E", "Up"), GALS, strict=True):
        text += "Corrected" if corrected else "Uncorrected"
        text += f" accelerogram 20300101_000000_XYZS_20 GNS Science\nNumber of points {COUNT}\n"
        if corrected:
            text += "Instrument corrected data at 0.010 sec intervals\n"
        else:
            text += "Raw readings in units of 0.50 mm/s/s  at intervals of 0.010 s\n"
        text += f"Component {label}\nAcceleration:  peak {10 * peak(values)} mm/s/s at 0.6 s\n"
        text += "Displacement: peak 1.0 mm\n" if corrected else "Displacement record unevaluated\n"
        text += fields(range(40), "8d", 10) + fields([0.5] * 60, "8.2f", 10)
        for series in (10 * values, values / 5, values / 50) if corrected else (20 * values,):
            text += fields(series, "8.1f", 10)
    return text


def cosmos(kind="Corrected acceleration", unit="cm/sec2"):
    integers, reals = [-999] * 100, [-999.0] * 100
    integers[53], reals[61], reals[63] = 400, 1000 * STEP, peak(UP)
    return (
        f"{kind:26}(Format v01.20 with 13 text lines)\nOrigin: 2030/01/01 00:00:00 UTC\n"
        "Statn No: 99-999 Code:XX-XYZ\nValues used when parameter or data value is "
        "unknown/unspecified:  -999, -999.0\n"
        f" 100 Integer-header values follow on  10 lines, Format= (10I8)\n"
        f"{fields(integers, '8d', 10)}"
        f" 100 Real-header values follow on  20 lines, Format= (5F15.6)\n"
        f"{fields(reals, '15.6f', 5)}   1 Comment line(s) follow\n| Made up\n"
        f"{COUNT:8} acceleration pts, approx 1 secs, units={unit}(04), Format=(8F10.5)\n"
        f"{fields(UP, '10.5f', 8)}End-of-data for Chan 1 acceleration\n"
    )


def smc(kind="2 CORRECTED ACCELEROGRAM", rate=1 / STEP):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[12:17], reals[1] = (90, 360, -32768, 1, COUNT), rate
    return (
        f"{kind}\n*\n9999\n2030 01 01 0000 NOWHERE\n*\nstation = Made-up Road  component= 360\n"
        + "*\n" * 5
        + f"{fields(integers, '10d', 8)}{fields(reals, '15.7E', 5)}| Made up\n"
        + fields(NORTH, "10.3f", 8)
    )


def simcenter(**changes):
    series = [
        {"name": name, "type": "Value", "dT": STEP, "factor": G / 0.0254, "data": list(in_g(x))}
        for name, x in zip("abc", GALS, strict=True)
    ]
    pattern = [
        {"type": "UniformAcceleration", "timeSeries": name, "dof": dof}
        for dof, name in enumerate("abc", 1)
    ]
    event = {"numSteps": COUNT, "units": {"length": "in", "time": "sec"}, "pattern": pattern}
    return json.dumps({"Events": [event | {"timeSeries": series} | changes]}, indent=1)


def csmnc():
    return (
        "0300101000000 2030-01-01 0:0:0 BTM\nSTATION: 99XYZ 30.100N 100.100E\nCOMP. UD\n"
        f"UNCORRECTED ACCELERATION   UNIT: CM/SEC/SEC\nNO. OF POINTS:  {COUNT}  EQUALLY SPACED "
        f"INTERVALS OF:  0.01  SEC\nCSMNC\n\n{fields(UP, '14.5E', 8)}"
    )


def unam():
    rule = "---------+" * 8 + "\n"
    return (
        "ARCHIVO ESTANDAR DE ACELERACION:\nORIENTACION C1-C6 (rumbo;orientacion) : /N00E/N90E/V\n"
        "VEL. DE MUESTREO, C1-C6 (muestras/s) : /100/100/100\n"
        "VEL. DE MUESTREO, C7-C12 (muestras/s) :\nESC. COMPLETA DE SENSORES, C1-C6, (g) : /2/2/2\n"
        f"NUM. TOTAL DE MUESTRAS, C1-C6 : /{COUNT}/{COUNT}/{COUNT}\n"
        f"UNIDADES DE LOS DATOS : Gal (cm/s/s)\nDATOS DE ACELERACION:\n{rule}"
        f"   CANAL-1   CANAL-2   CANAL-3\n      N00E      N90E         V\n{rule}"
        + fields(np.column_stack(GALS).ravel(), "10.3f", 3)
    )


def cwb():
    return (
        "#StationCode: XYZ\n#SampleRate(Hz): 100\n#AmplitudeUnit:  gal. DCoffset(corr)\n"
        "#DataSequence: Time U(+); N(+); E(+)\n#Data: 4F10.3\n"
        + fields(np.column_stack([TIMES, UP, NORTH, EAST]).ravel(), "10.3f", 4)
    )


def jma():
    rows = "".join(f"{a:.3f},{b:.3f},{c:.3f}\n" for a, b, c in zip(*GALS, strict=True))
    return (
        "SITE CODE= 999架空観測点,35.0,135.0\n SAMPLING RATE= 100Hz\n UNIT  = gal(cm/s/s)\n"
        f"INITIAL TIME = 2030 01 01 00 00 00\n NS,EW,UD\n{rows}"
    )


def _obspy():
    with warnings.catch_warnings(action="ignore"):
        import obspy
    return obspy


def _trace(values, kind, **options):
    obspy, buffer = _obspy(), io.BytesIO()
    codes = {"network": "XX", "station": "XYZ", "channel": "HNZ"}
    start = obspy.UTCDateTime(2030, 1, 1)
    with warnings.catch_warnings(action="ignore"):
        obspy.Trace(values, codes | {"delta": STEP, "starttime": start}).write(
            buffer, kind, **options
        )
    return buffer.getvalue()


def miniseed():
    counts = np.round(SENSITIVITY * UP / 100).astype(np.int32) + 777
    return _trace(counts, "MSEED", reclen=256)


def station_xml(unit="M/S**2"):
    place = "<Latitude>0</Latitude><Longitude>0</Longitude><Elevation>0</Elevation>"
    return f"""<?xml version="1.0"?>
<FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1" schemaVersion="1.1">
<Source>made up</Source><Created>2030-01-01T00:00:00</Created>
<Network code="XX"><Station code="XYZ">{place}<Site><Name>Nowhere</Name></Site>
<Channel code="HNZ" locationCode="">{place}<Depth>0</Depth><Dip>-90</Dip>
<Response><InstrumentSensitivity><Value>{SENSITIVITY}</Value><Frequency>1</Frequency>
<InputUnits><Name>{unit}</Name></InputUnits><OutputUnits><Name>COUNTS</Name></OutputUnits>
</InstrumentSensitivity></Response></Channel></Station></Network></FDSNStationXML>
"""


_IN_GAL = {"units": "gal"}
_AT_STEP = {"units": "gal", "dt": STEP}
_ABOUT_ITS_MEAN = abs(UP.mean()) + 1e-3
_MIDDLE_UP = NORTH, UP, EAST
#: The samples that are text.
TEXTS = {
    "peer": Sample(peer(), (EAST,)),
    "older peer": Sample(peer(f"{COUNT}    0.0100    NPTS, DT"), (EAST,)),
    "edited peer": Sample(peer() + "*** End Data ***\n", (EAST,)),
    "esm": Sample(esm(), (UP,)),
    "itaca": Sample(itaca(), (NORTH,)),
    "knet": Sample(knet(), (UP,), _ABOUT_ITS_MEAN),
    "kiknet": Sample(knet("6"), (UP,), _ABOUT_ITS_MEAN),
    "afad": Sample(afad(), GALS),
    "csmip v2": Sample(csmip_corrected(), _MIDDLE_UP),
    "csmip v1": Sample(csmip_uncorrected(), _MIDDLE_UP, uncorrected=True),
    "renadic": Sample(timed_uncorrected(), _MIDDLE_UP, 0.05, uncorrected=True),
    "bhrc": Sample(bhrc(), _MIDDLE_UP, uncorrected=True),
    "geonet v2a": Sample(geonet(), GALS, 0.006),
    "geonet v1a": Sample(geonet(corrected=False), GALS, 0.003, uncorrected=True),
    "cosmos": Sample(cosmos(), (UP,)),
    "cosmos v1": Sample(cosmos("Uncorrected acceleration"), (UP,), uncorrected=True),
    "smc": Sample(smc(), (NORTH,)),
    "simcenter": Sample(simcenter(), GALS),
    "csmnc": Sample(csmnc(), (UP,), uncorrected=True),
    "unam": Sample(unam(), GALS),
    "cwb": Sample(cwb(), (UP, NORTH, EAST)),
    "jma": Sample(jma(), GALS),
    "one column": Sample(fields(EAST, ".3f", 1), (EAST,), given=_AT_STEP),
    "five a line": Sample(fields(EAST, "15.7E", 5), (EAST,), given=_AT_STEP),
    "deepsoil": Sample(
        f"{COUNT} {STEP}\n" + fields(np.column_stack([TIMES + STEP, EAST]).ravel(), "10.3f", 2),
        (EAST,),
        given=_IN_GAL,
    ),
}
NAMES = [*TEXTS, "sac", "miniseed"]


@cache
def sample(name):
    """The sample of a format. That of miniSEED needs `station_xml` beside it."""
    if name == "sac":
        return Sample(_trace(UP.astype(np.float32), "SAC"), (UP,), given=_IN_GAL)
    if name == "miniseed":
        return Sample(miniseed(), (UP,), _ABOUT_ITS_MEAN)
    return TEXTS[name]
