"""Reads what people say about times, rates and amounts. It accounts for every word, or asks."""

from wearwise.phrases.reader import read
from wearwise.phrases.readings import Offer, Reading, Unclear

__all__ = ["Offer", "Reading", "Unclear", "read"]
