# The wording of everything that the engine's checks find, by its code. word_finding() fills in the
# braces. The lines of an entry are joined by spaces.

# A warning and an error of these `classes`, and what a method needs and these data lack.
caution <- function(classes, ...) {
  list(text = paste(...), raise = function(text, fit) warn_corrcal(classes, text))
}

failure <- function(classes, ...) {
  list(text = paste(...), raise = function(text, fit) stop_corrcal(classes, text))
}

need <- function(...) {
  list(text = paste(...), raise = function(text, fit) stop_method(fit$method, text))
}

check_messages <- list(
  # The data.
  misclassified = caution(
    "misclassified", "{variable|written} is categorical, so its errors cannot be independent of",
    "its true value. This design assumes that they are, so the estimate is biased. A validation",
    "subset, `me_validation()`, can correct misclassification."
  ),
  misclassified_independent = failure(
    "misclassified", "{variable|written} is categorical, so its errors cannot be independent of",
    "its true value. Leave out `.independent = TRUE`."
  ),
  overlap = caution(
    "overlap", "{shared|whole} of the {rows|row} of `.data` are also in the cohort. `.data` is for",
    "a study of other people, so these count twice and the standard errors are wrong. For second",
    "measures of the cohort's own people in another table, use `.from` and `.by`."
  ),
  lost_rows = caution(
    "lost_rows", "{rows|row} with no first measure of {exposures} are dropped, and with them",
    "{audited|audited row}. They differ from the others in {outcome}, so the estimate may be",
    "biased. To keep them, fill in the first measure with one value, such as its median, and use",
    "`method = \"adaptive\"`: the audit corrects that like any other error."
  ),
  unlike_predictors = caution(
    "predictors", "The subset differs from the cohort in {predictors|predictor}, or in how often",
    "it is missing, so the estimate may be biased. If records were chosen by it, give `.prob`. If",
    "the audit filled it in, leave it out of `.predictors`."
  ),
  corrections_only = caution(
    "corrections_only", "Every row with a value in {measures} differs from its first measure, and",
    "{sign}. If the audit recorded only corrections, this fit overstates the errors: name the",
    "column that marks the audited rows in `.audited`."
  ),
  reversed_outcome = caution(
    "coding", "The two measures of {outcome} disagree in {share|percent} of the subset, more often",
    "than chance. They look to be coded in opposite ways. The coefficients are for the event as",
    "the second codes it."
  ),
  time_units = caution(
    "units", "The true times in {outcome} are about {ratio|rough} times those recorded, so they",
    "may be in another unit. Entry times, and times to predict at, must be in the unit of the true",
    "ones."
  ),
  first_repeated = caution(
    "placeholder", "Nearly everyone has a row of `.from` that equals their first measure. If it is",
    "that same reading, the errors are understated: leave those rows out, or fit to the table of",
    "visits with `.id`."
  ),
  copied_rows = caution(
    "placeholder", "{share|percent} of the pairs of a person's readings are exactly equal, far",
    "beyond chance. If a join repeated rows, the errors are understated: remove the copies. If",
    "they are separate readings, name the column that tells them apart in `.order`."
  ),
  missing_code = caution(
    "placeholder", "{variable|second} has the value {value|full}, which looks like a code for no",
    "second measure. If it is, set it to NA."
  ),
  all_validated = caution(
    "placeholder", "Every row, or nearly, has a true value of {column|and}, and far more have the",
    "commonest than were recorded so. If that value also stands for not audited, as in a checkbox,",
    "name the column that marks the audited rows in `.audited`."
  ),
  derived_column = caution(
    "derived", "The model takes {columns|and} as exact, but the data show it to be made from",
    "{variable|name}, which has error. The estimates are then biased. Compute it in the formula,",
    "as in `x:z` or `I(x > 0)`.{limits}"
  ),
  borrowed_scale = caution(
    "units", "The formula takes a scale or knots from {variable|name}, but {variable|second} looks",
    "to be in other units, so the coefficients are not for one standard deviation or those knots.",
    "Convert one of them, or write fixed numbers in the second measure's units."
  ),
  unnamed_people = caution(
    "unclustered", "In {outcome} people seem to have several rows, whose errors and second",
    "measures are then shared. Name the person in `id`, or {harm}."
  ),
  split_sampling_strata = caution(
    "prob", "The strata of `.prob` change between one person's rows. If people were audited",
    "whole, the estimate is biased. Name the person in `id`."
  ),
  copied_column = caution(
    "placeholder", "Every value in {measures} equals its first measure, so no error shows and",
    "nothing is corrected. Was the column copied?"
  ),
  placeholder = caution(
    "placeholder", "The second measure of {column|and} {filler} in {share|percent} of rows. If",
    "that stands for no second measure, set it to NA. If those are real readings, or at a limit of",
    "detection, keep them: leaving them out would bias the estimate."
  ),
  units = caution(
    "units", "The second measure of {columns|and} (from {columns|sources}) differs so much from",
    "the first in mean or spread that it may be in other units, such as kg and lb, or logged and",
    "raw. This analysis assumes no such systematic error: convert one of them."
  ),
  biomarker_units = caution(
    "units", "The repeats of the biomarker for {columns|and} (from {columns|sources}) differ so",
    "much from its first reading in mean or spread that they may be in other units. They are taken",
    "to be alike: convert one of them."
  ),

  # The method.
  needs_continuous = need(
    "errors independent of the truth, which the misclassified {variable|written} cannot have"
  ),
  needs_no_product = need(
    "errors of one variance for everyone, which the product {column|term} cannot have"
  ),
  needs_binary = need("a binary outcome, not proportions"),
  too_few_events = failure(
    "few_events", "{rows} have {events} of {outcome} for a model with {slopes|slope}. Simplify the",
    "model, or {advice}."
  ),
  few_events = caution(
    "few_events", "{rows} have {events} of {outcome} for a model with {slopes|slope}, so under",
    "method {method} estimates may be too far from zero and intervals too narrow. Simplify the",
    "model, or {advice}."
  ),
  not_positive_definite = caution(
    c("not_positive_definite", "weak"), "Under method {method} the estimated covariance of the",
    "true {exposures} given the covariates is not positive definite: the error appears as large as",
    "all the variation. The estimate is unreliable, even in sign."
  ),
  weak = caution(
    "weak", "Under method {method} the calibration of {columns|and} is weak (strength",
    "{strength|rough}; {adequate|whole} or more is adequate). The estimate is unstable and its",
    "Wald interval may be too narrow: see `confint(type = \"fieller\")` and `rc_diagnose()`."
  ),
  gross_errors = caution(
    "gross_errors", "The cohort has {cohort|record} far beyond what the subset shows to be sound,",
    "and the subset has {seen} like them, too few to speak for the rest. Under method {method}",
    "{harm}the intervals are too narrow. {advice}"
  ),
  long_tail = caution(
    "long_tail", "The cohort has a long tail that the subset shows to be real. Method {method}",
    "corrects it as it does the other records, so its interval may well miss. Use `method =",
    "\"adaptive\"`, under which {shift}."
  ),
  unaudited_extremes = caution(
    "unaudited_extremes", "The cohort has {count|far-out record} unlike any in the subset, so",
    "nothing tells whether they are right. The fit {verdict}, {shift}. {advice}",
    "`rc_diagnose(fit)$extremes` lists them."
  ),
  missed_cases = caution(
    "missed_cases", "The audit found no error in {outcome} where it has its commoner value. One",
    "such error would stand for so many people that the intervals of method {method} may be far",
    "too narrow. {advice}"
  ),
  not_random = caution(
    "not_random", "The subset is not a random sample: {outcome} is {more} in it than in the",
    "cohort, far beyond chance. {harm}. {advice}."
  ),
  dependent_error = caution(
    "dependent_error", "There is systematic error in {columns|and}. {cause}{what} biases method",
    "{method}. Use \"adaptive\", or \"calibration\" without `.independent`."
  ),
  unchecked = caution(
    "unchecked", "Method {method} assumes no systematic error, which was not checked. {reason}"
  ),
  differential_error = caution(
    "differential_error", "The error in {columns|and} is related to the outcome, as under recall",
    "bias (correlation {correlation|rough} given the true values). Method {method} assumes that it",
    "is not, so the estimate may be far off in either direction. {advice}"
  ),
  approximation = caution(
    "approximation", "Calibration is an approximation, and a poor one for so large an effect and",
    "error in {exposures}: {cause}. {advice}"
  ),
  skewed_exposure = caution(
    c("skewed", "approximation"), "Calibration takes the truth to be a straight line in the",
    "reading, which fails for an exposure as skewed as {exposures} (skewness {skewness|rough}).",
    "In this model that biases the estimate. {advice}"
  ),
  uneven_error = caution(
    c("uneven_error", "approximation"), "The repeats show that the error in {columns|and} changes",
    "in size with the exposure, where calibration takes one size for everyone. In this model that",
    "biases the estimate. {advice}"
  ),
  external_strata = caution(
    "approximation", "A calibration from an external study does not allow for `strata()`. If",
    "{exposures} differs between the strata, the correction is too small. Make them a term of the",
    "model instead, in both studies."
  ),
  uneven_strata = caution(
    "approximation", "Many strata have under {small|member}, and others {large|whole} or more.",
    "Calibration may then leave the slopes 10% to 20% too small. Fit the two kinds apart."
  ),
  small_strata = caution(
    "small_strata", "A typical stratum has {size|validated row}. With so few, weighting for",
    "`.prob` is biased unless whole strata were selected together. Use broader strata, or make",
    "them a term of the model."
  ),
  growing_error = caution(
    "growing_error", "Method {method} assumes errors of one size, but the changes between repeats",
    "of {columns|and} {change} as the readings rise (rank correlation {largest|rough}). The slope",
    "may be far off. Put the exposure on a scale where its errors are even{how}."
  ),
  heavy_tails = caution(
    "heavy_tails", "Method {method} assumes normal errors, but the changes between repeats of",
    "{columns|and} have heavy tails (kurtosis {largest|rough}, for a normal 3). The estimate may",
    "be far off, and its interval too narrow. Transform the exposure, as by `log()`, or check the",
    "most discordant repeats."
  ),
  overdispersion = caution(
    "overdispersion", "The counts vary {ratio|rough} times as much as Poisson's, which biases",
    "method {method}. Use `family = quasipoisson()`."
  ),

  # The variance.
  small_subset = caution(
    "small_subset", "The subset has only {rows|row} for a model with {size|coefficient}. Standard",
    "errors may be far too small."
  ),
  small_substudy = caution(
    "small_subset", "Only {rows|row} have a second measure of {both}{columns|and}, and method",
    "{method} rests on them. Standard errors may be far too small."
  ),
  few_repeats = caution(
    c("few_repeats", "small_subset"), "Method {method} rests on the biomarkers' repeats, which",
    "come from only {units}. Standard errors may be far too small."
  ),
  few_rows = caution(
    c("few_rows", "small_subset"), "{cause}, so the standard error there is too small. Merge rare",
    "categories or measure more such people{advice}."
  ),
  small_variance = caution(
    "small_variance", "{cause}, so the sandwich makes intervals too narrow and joint tests too",
    "ready. Use `se = \"jackknife\"`, which allows for that."
  ),
  few_degrees = caution(
    "few_clusters", "The design has only {count|degree} of freedom, so intervals and tests, which",
    "use normal quantiles, are too narrow. {advice}"
  ),
  few_clusters = caution(
    "few_clusters", "The data have only {count|cluster}{where}, so cluster-robust standard errors",
    "tend to be too small. {advice}"
  ),
  uneven_clusters = caution(
    "few_clusters", "The {count|cluster} differ so much in size that they count as",
    "{effective|whole}, so cluster-robust standard errors tend to be too small. {advice}"
  ),
  unclustered_strata = caution(
    "unclustered", "A typical stratum has {size|member}{where}. With so few the standard errors",
    "are too small, unless the strata are also given as `cluster`."
  )
)

# The parts among which a check chooses. A part that is one plain word stands for itself.
check_phrases <- list(
  unfilled_table = "many rows of `.from` have no value",
  chance_agreement = "some would agree by chance alone",
  extreme_first_measures = "their first measures are more extreme than the cohort's",
  filled_with_code = "is {value|full}",
  needs_true_values = " Powers and cut points need true values, from `me_validation()`.",
  wrong_errors = "the standard errors are wrong: without a `cluster`, each row counts alone",
  repeated_truth = "a true time or event that is in all their rows counts once for each",
  biased_calibration = "the calibration within strata is biased",
  filled_with_first = "equals the first",
  validated_rows = "The validated rows",
  rows_used = "The rows used",
  events = "{count|event}",
  non_events = "{count|non-event}",
  audit_cases = "audit more of the recorded cases and give `.prob`",
  add_rows = "add rows",
  first_readings_differ = paste(
    "That biases method {method}: corrected from first readings alone, the coefficient of",
    "{column|and} is {unselected|exact}"
  ),
  can_bias = "That can bias the estimate",
  give_prob = "Give `.prob`: the chances of selection, or its strata, as in `.prob = ~case`",
  keep_random_repeats = paste(
    "Keep the repeats of a random sample of the cohort, and set the others to NA{otherwise}"
  ),
  or_known = "; or give `me_known()` the error variance that `rc_diagnose()` shows",
  depends_on = "It depends on {covariates|and}. ",
  that = "That",
  even_a_mean_error = "In a model with products or powers, even a mean error",
  adaptive_allows = "Use `method = \"adaptive\"`, which allows for that.",
  adapt_on_whole_rows = paste(
    "Use `method = \"adaptive\"`, which allows for that. It needs rows that have every true value:",
    "set the others' to NA, and leave out `.partial = TRUE`."
  ),
  only_internal_adaptive = paste(
    "Only an internal validation subset, with `method = \"adaptive\"`, can correct that."
  ),
  rates_too_high = paste(
    "predicted {scale}s are likely to be about {excess|percent} too high, and the slopes hold only",
    "if the errors are alike for everyone"
  ),
  slopes_too_small = paste(
    "if the errors say nothing of the outcome, the slopes are likely to be about",
    "{shrinkage|percent} too small"
  ),
  slopes_in_doubt = "the slopes may be biased",
  use_adaptive = "Use `method = \"adaptive\"`.",
  use_score = "Use `method = \"score\"`.",
  use_likelihood = "Use `method = \"likelihood\"`.",
  use_score_or_likelihood = "Use `method = \"score\"`, or `method = \"likelihood\"`.",
  transform_exposure = "Put the exposure on a scale such as `log()`, on which it is more even.",
  no_jackknife = "Use t quantiles, on fewer degrees of freedom than there are clusters.",
  only_internal = "Only an internal validation subset would do better.",
  by_log_or_sqrt = ", as by `log()` or `sqrt()`",
  use_jackknife = "Use `se = \"jackknife\"`, which allows for that.",
  check_records = "Check those records: this design cannot discount them in this model.",
  only_some = "only {subset|whole}",
  unstable = "the estimate is then unstable, and ",
  would_be = "the coefficient of {column|and} would be {value}, not {own|exact}",
  other_value = "{other|exact}",
  believed = "takes them to be. Were they wrong",
  discounted = "discounts them. Were they right",
  audit_them = "Audit some of them: a further wave, such as `rc_select(fit, 30)`, favours them.",
  check_source = "Check them against their source, and correct those that are wrong.",
  both = "both ",
  rows = "{count|row}",
  clusters = "{count|cluster}",
  rare_levels = "{least|levels}",
  nearly_constant = paste(
    "In only {rows|row} of the subset does {columns|or} differ from its usual value"
  ),
  high_leverage = "A few rows of the subset carry most of the weight for {columns|and}",
  jackknife_helps = "; `se = \"jackknife\"` makes up part of it",
  uneven_weights = paste(
    "The subset's {rows|row} have such unequal weights, or probabilities of selection, that they",
    "count as {effective|whole}"
  ),
  crowded = "The subset has {rows|row} for a model with {size|coefficient}",
  in_subset = " in the subset",
  in_rows_used = " in the rows used"
)
