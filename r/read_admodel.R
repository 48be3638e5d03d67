# Loads a folder of admodel's results as a list. Each CSV table becomes a data frame under its file's name, and
# covariance.csv a matrix. With the package jsonlite, each JSON file is there too, as fit, mcmc_summary and so on.
read_admodel <- function(folder) {
  if (!dir.exists(folder)) stop("there is no folder '", folder, "'")
  name_of <- function(path) gsub("-", "_", tools::file_path_sans_ext(basename(path)))
  results <- list()

  for (path in list.files(folder, "\\.csv$", full.names = TRUE)) {
    # An index stays text, since "1981,3" and "1981" share the column.
    has_index <- "index" %in% scan(path, "", sep = ",", nlines = 1, quiet = TRUE)
    classes <- if (has_index) c(index = "character") else NA
    results[[name_of(path)]] <- read.csv(path, check.names = FALSE, colClasses = classes, encoding = "UTF-8")
  }
  if (!is.null(results$covariance)) {
    results$covariance <- as.matrix(results$covariance[-1])
    rownames(results$covariance) <- colnames(results$covariance)
  }

  if (requireNamespace("jsonlite", quietly = TRUE)) {
    for (path in list.files(folder, "\\.json$", full.names = TRUE)) {
      name <- if (name_of(path) == "fit") "fit" else paste0(name_of(path), "_summary")
      results[[name]] <- jsonlite::fromJSON(path)
      for (message in results[[name]]$warnings$message) warning(basename(path), ": ", message, call. = FALSE)
    }
  }
  results
}
