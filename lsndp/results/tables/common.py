"""The columns that several tables have."""

from lsndp.results.columns import Column, Kind
from lsndp.results.lines import USD

FFE = "FFE per week"
PER_FFE = "USD per FFE"
ORIGIN = Column("origin", Kind.TEXT, "", "The code of the port where it begins.")
DESTINATION = Column("destination", Kind.TEXT, "", "The code of the port where it ends.")
SERVICE = Column("service", Kind.INTEGER, "", "The service, numbered from 1.")
DEMAND = Column("demand", Kind.INTEGER, "", "The row of the demand table, numbered from 1.")
OFFERED = Column("offered_ffe", Kind.NUMBER, FFE, "The cargo that shippers offer.")
CARRIED = Column("carried_ffe", Kind.NUMBER, FFE, "The cargo that is carried.")
REJECTED = Column("rejected_ffe", Kind.NUMBER, FFE, "The cargo that is not carried.")
RATE = Column("revenue_usd_per_ffe", Kind.NUMBER, PER_FFE, "The freight rate.")
CO2 = Column("co2_tonnes", Kind.NUMBER, "tonnes per week", "The CO2 from all the fuel burnt.")
WORTH = Column("worth_usd", Kind.NUMBER, USD, "The profit lost without it. Exact flow only.")
WORTH_CASH = Column("worth_cash_usd", Kind.NUMBER, USD, "The part of that worth which is cash.")
SERVICE_NAME = Column("service_name", Kind.TEXT, "", "The name that the network gives it, if any.")
WORTH_COLUMNS = (WORTH.name, WORTH_CASH.name)
CUSTOMER = Column("customer", Kind.TEXT, "", "Whose cargo it is, if anyone's.", rule="customer")
REEFER = Column("reefer", Kind.BOOLEAN, "", "Whether each FFE needs a plug.", rule="reefer")
TERMS = (
    CUSTOMER,
    REEFER,
    Column(
        "rejection_usd_per_ffe",
        Kind.NUMBER,
        PER_FFE,
        "The penalty if it is rejected: the row's own, or else the parameter.",
        rule="rejection_usd_per_ffe",
    ),
    Column(
        "max_transshipments",
        Kind.OPTIONAL_INTEGER,
        "",
        "The most connections on its path, if there is a limit.",
        rule="max_transshipments",
    ),
)
"""What a demand says of its cargo, beyond its ports, its rate and its transit limit."""
