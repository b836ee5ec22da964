"""Cargo counted in TEU (twenty-foot equivalent units), where lsndp counts in FFE."""

from dataclasses import replace

from lsndp.formats.tables.header import OtherUnit

TEU = OtherUnit("TEU", "FFE", 0.5, "2 TEU an FFE")
PER_TEU = replace(TEU, factor=2)
