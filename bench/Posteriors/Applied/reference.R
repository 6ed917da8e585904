# Prints the means and sds of saved draws, with their Monte Carlo errors, in the form of a reference.json.
draws <- readRDS(commandArgs(trailingOnly = TRUE)[1])
estimates <- function(name) {
  x <- draws[, , name]
  list(mean = mean(x), mcse_mean = posterior::mcse_mean(x), sd = sd(x), mcse_sd = posterior::mcse_sd(x))
}
cat(jsonlite::toJSON(list(parameters = sapply(dimnames(draws)[[3]], estimates, simplify = FALSE)), auto_unbox = TRUE, digits = NA))
