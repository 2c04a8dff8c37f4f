"""Random Rust modules, each with the request that a front end would send for it."""
