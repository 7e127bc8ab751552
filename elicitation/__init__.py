"""The five interviews, the stored study and its review by the expert."""
