# Regenerates man/ and NAMESPACE from the roxygen comments. Usage: Rscript tools/document.R

# roxygen2's own loader would leave unoptimised object files in src/ for the next install to use.
roxygen2::roxygenise(load_code = function(path) {
  package <- roxygen2::load_source(path)
  load("data/af_published.rda", package)
  package
})
