"""The transitions that the start-up sequence of the LP55281 and the LP5520 does not have."""

ILLEGAL_TRANSITIONS = {
    "transition: RESET to BOOST STARTUP": "STARTUP comes first",
    "transition: RESET to NORMAL": "STARTUP comes first",
    "transition: STANDBY to BOOST STARTUP": "STARTUP comes first",
    "transition: STANDBY to NORMAL": "STARTUP comes first",
    "transition: RESET to STARTUP": "a reset clears NSTBY",
}
