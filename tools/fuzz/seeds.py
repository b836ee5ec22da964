"""Inputs that are read, for the fuzzer to start from, and words for it to put into them."""

import re
from xml.sax.saxutils import escape

PLAIN_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_COSTS = "draft_m,lift_usd_per_ffe,transshipment_usd_per_ffe,call_usd,call_usd_per_ffe"
_FLEET = (
    "vessel_class,vessels,capacity_teu,daily_rate_usd,Draft (ft),minSpeed,maxSpeed,designSpeed,"
    "design_burn_tonnes_per_day,idle_burn_tonnes_per_day,panamaFee,suezFee,owned_vessels"
)
_CLASS = "Feeder,4,900,9000,31,10,19,15,26,2.4,,160000,1"
_FEED = "origin,destination,ffe_per_week,revenue_usd_per_ffe"

TABLES = (
    (
        f"code,name,latitude,longitude,{_COSTS},stay_hours,berth_windows,required_calls\n"
        "NLRTM,Rotterdam,5158N,4.05,14,140,80,(600),4,24,Mon-Fri,1\n"
        "IEDUB,Dublin,53.3,6°11'W,11,$ -,80,6000,4,,,\n",
        f"UNLocode,coordinates,{_COSTS}\nNLRTM,5158N 00403E,14,140,80,6000,4\n",
        f"code,lat,lon,{_COSTS},berth_windows,time_zone\nINNSA,19,73,14,1,1,1,1,Tue-Fri,UTC+5:30\n",
        f"code,lat,lon,{_COSTS},Moves/hr,Pilotage (min),cabotage\n"
        "CNSHA,31,121,14,1,1,1,1,80,90,CN\nNOOSL,59,10,9,1,1,1,1,-,1:30,none\n",
        f",lat,lat min,N/S,lon,{_COSTS}\nNLRTM,51,58,N,4,14,140,80,6000,4\n",
    ),
    (
        f"{_FLEET}\n{_CLASS}\n",
        "\n".join(map(",".join, zip(_FLEET.split(","), _CLASS.split(","), strict=True))),
        f"{_FLEET},Reefer plugs (TEU),cabotage,light_draft_m\n{_CLASS},120,CN; US,6.5\n",
    ),
    (
        f"{_FEED},transit_days\nCNSHA,NLRTM,780,2350\nRotterdam,IEDUB,12.5,790,4\n",
        "Plan\n,,Annual,\nFrom,To,Volume,Rate\n,,'000 TEU,USD/TEU\nCNSHA,NLRTM,7,900\n",
        "origin,destination,variable,value\nCNSHA,NLRTM,FFE,7\nCNSHA,NLRTM,USD/FFE,900\n",
        ",FFE,FFE,$/FFE,$/FFE\ndestination,NLRTM,All,NLRTM,All\norigin,,,,\nCNSHA,7,7,900,900\n",
        "FFE,CNSHA,NLRTM\nCNSHA,,7\nNLRTM,2,\n\nUSD/FFE,CNSHA,NLRTM\nCNSHA,,900\nNLRTM,800,\n",
        "Week,POL,POD,20GP,40HC,Rate per FFE,Currency,Customer\n"
        "2026-W10,CNSHA,NLRTM,4,7,900,EUR,Acme\n16/03/2026,Shanghai (China),NLRTM,,7,900,USD,\n",
        f"{_FEED},customer,Penalty (USD/TEU),Max T/S,reefer\n"
        "CNSHA,NLRTM,7,900,'=Acme,2500,direct,40RF\nCNSHA,NLRTM,9,800,,,2,no\n",
        "~origin,FFE>NLRTM,FFE>IEDUB,USD/FFE>NLRTM,USD/FFE>IEDUB\nCNSHA,7,,900,\n",
    ),
    (
        "origin,destination,via,distance_nm,max_draft_m\nCNSHA,NLRTM,suez,10500,16\n"
        "NLRTM,CNSHA,,none,\n",
        "km,NLRTM,DEHAM,IEDUB\nNLRTM,0,565,1222\nDEHAM,,0,1722\nIEDUB,,,-\n",
        "index,variable,value\nNLRTM,DEHAM,305\nNLRTM,NLRTM,0\n",
        "~,NLRTM,DEHAM\nNLRTM,0,305\nDEHAM,0,0\n",
    ),
)
PARTNERS = (
    "service,rotation,hours,stays,start_hour,slots_ffe,weekly_usd,slot_usd_per_ffe\n"
    "North,DEHAM - NOOSL,60 72,20 16,Tue 06:00,150,20000,90\nWest,NLRTM IEDUB,56 64,,30,80,,\n",
    "service,vessels,Slots (TEU),port,ETA (local),ETD (local)\n"
    "North,1,300,Hamburg,Tue 07:00,Wed 03:00\n,,,Oslo,Fri 15:00,Sat 07:00\n",
)
NUMBER_FORMATS = ("#,##0 [$€-407]", '0 "TEU"', "yyyy-mm-dd", "[h]:mm:ss", "0%")
NUMBERS = (
    ("1,234.50\n$12\n(1.2e3)\n12 USD", "1.860\n12,5\n1 234\n1'234\n$ -\n5-"),
    ("5158N", "51°58'30\"S", "-6.19", "51d58m30s N", "N 51-58,5"),
    ("5158N 00403E", "W6°11', N53°20'"),
    ("Mon 06:00-Wed 18:00; Fri 00:00-12:00", "Mon-Fri"),
)
NETWORK_DOCUMENTS = (
    '{"format": 2, "services": [{"name": "DUB", "vessel_class": "Feeder_700", "vessels": 1, '
    '"calls": ["NLRTM", "IEDUB"], "via": ["open", "open"], "hours": [56, 64], "start_hour": 30}]}',
    '{"format": 3, "partners": ["North"], "services": [{"vessel_class": "Feeder_700", "vessels": 1,'
    ' "calls": ["NLRTM", "IEDUB"], "hours": [56, 70], "stays": [24, 18], "start_hour": 30}]}',
    '[{"rot_id": 0, "rot_class": "Feeder_700", "rot_num_v": 1, "rot_calls": ["NLRTM", "IEDUB"]}]',
    "service 0 service id 0\ncapacity 700\n# vessels 1\n0 NLRTM Rotterdam\n1 IEDUB Dublin\n"
    "speed 12\nFlow Solution\n",
)
NETWORK_SHEETS = (
    "service,vessel_class,vessels,rotation\n"
    "AEX,Mainliner_4500,10,Shanghai - Suez Canal - Rotterdam - Suez Canal - Shanghai\n",
    "service,vessel_class,rotation,via,hours,start_hour\n"
    "DUB,Feeder_700,NLRTM > IEDUB,open open,56 64,30\n",
    "service,vessel_class,vessels,call,port,arrival,departure\n"
    "DUB,Feeder_700,1,1,Rotterdam,Tue 06:00,Wed 06:00\n,,,2,Dublin,Fri 14:00,Sat 14:00\n",
    "service,vessel_class,port,via,hours,start_hour\n"
    "DUB,Feeder_700,NLRTM,open,56,30\nDUB,,IEDUB,,64,\n",
    "service,class,ships,port,ETB,ETB time,Time zone\n"
    "DUB,Feeder_700,1,NLRTM,24/03/2026,07:00,Europe/Amsterdam\n,,,IEDUB,27 Mar 2026,2 pm,\n",
    "service,vessel_class,rotation,stays\nDUB,Feeder_700,NLRTM IEDUB,30 9.5\nNorth,partner,,\n",
    "service,vessel_class,vessels,port,arrival_day,arrival_local,departure_local,stays\n"
    "DUB,Feeder_700,1,NLRTM,0,Tue 07:00,Tue 16:00,9\n,,,IEDUB,3,Fri 14:00,Sun 06:00,\n",
)
SCENARIOS = (
    'format = 2\nclose_canals = ["suez"]\nclose_ports = ["NLRTM"]\nbunker_usd_per_tonne = 700.5\n'
    "vessels = {Feeder_700 = -2}\ncarbon_price = 80\n[scale_demand]\nCN = 1.5\n",
    "[carbon_price]\nNLRTM = 80\n[scale_demand]\nCNSHA = 0\n",
)

_EXTREMES = ["1e308", "1e-320", "1e999", "inf", "nan", "-0", "9" * 20, "9" * 60, "²", "\u0663"]
NUMBER_WORDS = [*_EXTREMES, "°", "\u2032", "\u2212", "€", "US$", ",000", ".000", "deg", "next "]
_SHEET_WORDS = [
    *(' hidden="1"', ' t="b"', ' t="e"', ' t="str"', ' s="3"', ' s="4"', "<f>A1</f>"),
    '<mergeCell ref="A2:B3"/>',
]
TABLE_WORDS = [
    *NUMBER_WORDS,
    *_SHEET_WORDS,
    *_FEED.split(","),
    *("variable", "value", "level_1", "Unnamed: 0", "Total", "via", " (km)", " per year", "kUSD"),
    *("Unit", "TEU", "Notes", "OMIT", "2026-W53", "0001-01-01", "30:00", "local"),
    *("customer", "reefer", "x", "TRUE", "45R1", "Equipment", "any", "cabotage", "stays"),
]
NETWORK_WORDS = [
    *_EXTREMES,
    *_SHEET_WORDS,
    *("null", "true", "[]", "{}", "\\ud800", "\\u0000", "NaN", "Panama Canal", "both", "Sun 24:00"),
    *("arrival_day", "arrival_time", "departure_time", "port_name", "2024-02-29 06:00", "→"),
    *("partner", "partners", "stays", "departure", "slots_ffe", "time_zone", "UTC-11"),
]
SCENARIO_WORDS = [*_EXTREMES, "true", "[]", "{}", "1979-05-27", '"panama"', '""', "\\u0000", "0x"]


def typed(cell: str) -> str | float | None:
    """A cell of CSV as a spreadsheet would hold it."""
    return float(cell) if PLAIN_NUMBER.fullmatch(cell) else cell or None


def sheet_xml(rows: list[list[str]]) -> bytes:
    """The part of a worksheet that holds these cells."""

    def cell(text: str) -> str:
        if isinstance(typed(text), str):
            return f'<c t="inlineStr"><is><t>{escape(text)}</t></is></c>'
        return f"<c><v>{text}</v></c>"

    body = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
    return f"<sheetData>{body}</sheetData>".encode()


def in_worksheet(inside: bytes) -> bytes:
    """A whole worksheet."""
    name = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return b'<worksheet xmlns="%s">%s</worksheet>' % (name, inside)


MARKED_FEED = (
    b'<cols><col min="3" max="3" hidden="1"/></cols>'
    + sheet_xml([_FEED.split(","), ["CNSHA", "NLRTM", "7", "900"], ["", "IEDUB", "8", "901"]])
    .replace(b"<c><v>900", b'<c r="D2" s="1"><f>E2</f><v>900')
    .replace(b"<row><c><v>", b'<row r="3" hidden="1"><c><v>')
    + b'<mergeCells><mergeCell ref="A2:A3"/></mergeCells>'
)
