package catalog

// Each of these packages registers its families when it is linked in.
import (
	_ "variate/core/internal/compose" // distributions built from others
	_ "variate/core/internal/density" // the user's own density
	_ "variate/core/internal/dist"    // the named univariate families
	_ "variate/core/internal/multi"   // random vectors
)
