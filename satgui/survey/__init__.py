"""The view of survey propagation's biases."""
