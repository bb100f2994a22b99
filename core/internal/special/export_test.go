package special

// TimesExp serves the tests that need lawtest, which imports this package.
var TimesExp = Wide.timesExp
