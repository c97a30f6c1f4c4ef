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

# Scenarios that were run apart can share a label, and would be reported as one.
#' @export
rbind.rc_study <- function(..., deparse.level = 1) {
  bound <- bind_results(..., deparse.level = deparse.level)
  keys <- as_frame(as.list(bound)[names(bound) %in% c("scenario", "method", "term")], nrow(bound))
  if (anyDuplicated(keys)) as_frame(as.list(bound), nrow(bound)) else bound
}

# subset() names every column, which loses the headings that taking rows alone would keep.
take_result <- function(x, ...) {
  taken <- NextMethod()
  if (is.data.frame(taken) && identical(names(taken), names(x))) {
    for (name in setdiff(names(attributes(x)), names(attributes(taken)))) {
      attr(taken, name) <- attr(x, name)
    }
  }
  taken
}

#' @export
`[.rc_compare` <- take_result

#' @export
`[.rc_paper_table` <- take_result

#' @export
`[.rc_plan` <- take_result

#' @export
`[.rc_sensitivity` <- take_result

#' @export
`[.rc_study` <- take_result

#' @export
`[.rc_mean` <- take_result

#' @export
rbind.rc_mean <- bind_results
