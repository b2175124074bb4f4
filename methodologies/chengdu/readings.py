"""What a plant may record under this methodology."""

from methodologies.vocabulary import COMMON_READINGS

#: The common vocabulary was written for this methodology, which uses all of it.
READING_NAMES = tuple(COMMON_READINGS)
USUAL_READINGS = (
    "waste_received",
    "waste_fed",
    "electricity_generated",
    "electricity_exported",
    "electricity_purchased",
    "diesel",
)
