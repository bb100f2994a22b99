package catalog

import (
	"variate/core/internal/law"
	"variate/core/internal/notation"
)

func init() { law.ParseText = notation.Spec }
