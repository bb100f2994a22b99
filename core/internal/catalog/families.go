package catalog

// Each of these packages registers its families when it is linked in.
import (
	_ "variate/core/internal/copula"   // any margins, joined
	_ "variate/core/internal/custom"   // the user's own masses, cdf or quantile
	_ "variate/core/internal/density"  // the user's own density
	_ "variate/core/internal/derive"   // laws made from others
	_ "variate/core/internal/dist"     // the named univariate families
	_ "variate/core/internal/gaussian" // Gaussian vectors and fields
	_ "variate/core/internal/model"    // the model language
	_ "variate/core/internal/multi"    // other random vectors and matrices
	_ "variate/core/internal/reject"   // rejection samplers
	_ "variate/core/internal/truncate" // truncation
)
