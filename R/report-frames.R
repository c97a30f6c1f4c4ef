# Results that are data frames, with the headings of their reports in attributes.

# A result that is a data frame keeps its class when columns are taken from it, but not its report.
is_whole_result <- function(x, columns) {
  !is.null(attr(x, "description")) && all(columns %in% names(x)) && nrow(x) > 0L
}

check_whole_result <- function(x, columns, maker) {
  if (!is_whole_result(x, columns)) {
    stop_corrcal("argument", "`x` must have rows, and all the columns that ", maker, " gave it.")
  }
}

# rbind() would put the first result's headings, such as its confidence level, over every row.
bind_results <- function(..., deparse.level = 1) {
  bound <- rbind.data.frame(..., deparse.level = deparse.level)
  headings <- lapply(Filter(is.data.frame, list(...)), function(result) {
    attributes(result)[sort(setdiff(names(attributes(result)), "row.names"))]
  })
  if (length(unique(headings)) == 1L) {
    return(bound)
  }
  as_frame(as.list(bound), nrow(bound))
}

#' @export
rbind.rc_compare <- bind_results

#' @export
rbind.rc_paper_table <- bind_results

#' @export
rbind.rc_plan <- bind_results

#' @export
rbind.rc_sensitivity <- bind_results

#' @export
rbind.rc_study <- bind_results
