mod clock;
mod orientation;
mod simulated;
mod spine;
