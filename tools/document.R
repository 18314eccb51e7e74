# Regenerates man/ and NAMESPACE from the roxygen comments. Usage: Rscript tools/document.R
roxygen2::roxygenise(load_code = "source")
