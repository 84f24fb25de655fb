# Repairs the n x n matrix of doubles in a file, in place, and prints the median of the seconds that it took.
suppressMessages(library(Matrix))
arguments <- commandArgs(trailingOnly = TRUE)
n <- as.integer(arguments[2])
wanted <- matrix(readBin(arguments[1], "double", n * n), n)

invisible(nearPD(diag(2), corr = TRUE)) # Loads its methods before the clock starts.
seconds <- c()
while (sum(seconds) < 1) {
  start <- Sys.time()
  result <- suppressWarnings(nearPD(wanted, corr = TRUE, base.matrix = TRUE))
  seconds <- c(seconds, as.numeric(Sys.time() - start, units = "secs"))
}
cat(median(seconds))
writeBin(as.vector(result$mat), arguments[1])
