//! Every picture, generic over plotters' backend.
