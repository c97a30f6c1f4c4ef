red_flags <- function(fit) character()
