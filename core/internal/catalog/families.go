package catalog

// Each of these packages registers its families when it is linked in.
