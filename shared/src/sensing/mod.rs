//! Turns samples into a reading of the wearer.
