#' Simulated dietary recalls with repeats
#'
#' A reliability design: 600 people recall one day's diet. Of these, 150 give one further recall and
#' 100 give two. Someone who over-reports fibre on a day tends to over-report fat too.
#'
#' The true model, in usual intakes, is `fat = 110 - 0.8 fibre - 0.2 age + 12 male`, with a residual
#' standard deviation of 8. Each recall adds normal errors with standard deviations 12 (fat) and 4
#' (fibre) and correlation 0.4, independent between recalls.
#'
#' @format A data frame with 600 rows and 8 columns:
#' \describe{
#'   \item{fat, fibre}{Intakes at the first recall, in grams a day.}
#'   \item{age}{Age in years.}
#'   \item{sex}{A factor: `female` or `male`.}
#'   \item{fat2, fibre2}{The second recall, for 250 people; otherwise `NA`.}
#'   \item{fat3, fibre3}{The third recall, for 100 of those; otherwise `NA`.}
#' }
#' @source Simulated by `data-raw/example-data.R` in the package's repository.
#' @examples
#' fit <- rclm(fat ~ fibre + age + sex, diet_repeats,
#'   error = me_reliability(fat = c("fat2", "fat3"), fibre = c("fibre2", "fibre3"))
#' )
#' summary(fit)
"diet_repeats"

#' Simulated HIV clinic records with an audit
#'
#' A validation design: 1,000 records from 40 clinics, of which a random 250 were audited to find
#' the true values. Most records are exactly right.
#'
#' The true model is `sqrt(cd4) = 30 - 2.5 log10(vl) - 1 male`; age has no effect. The residual is
#' the sum of a clinic's effect (standard deviation 0.8) and a patient's (3). With probability 0.25
#' a record has normal errors in both `sqrt(cd4)` and `log10(vl)`, with standard deviations 3 and
#' 0.9 and correlation 0.5. Independently, with probability 0.1, `sqrt(cd4)` has a further error
#' with standard deviation 2.
#'
#' @format A data frame with 1,000 rows and 7 columns:
#' \describe{
#'   \item{cd4}{Recorded CD4 count, in cells per cubic millimetre.}
#'   \item{vl}{Recorded viral load, in copies per millilitre.}
#'   \item{sex}{A factor: `female` or `male`.}
#'   \item{age}{Age in years.}
#'   \item{site}{A factor: the clinic.}
#'   \item{cd4_val, vl_val}{The true values, for audited records; otherwise `NA`.}
#' }
#' @inherit diet_repeats source
#' @examples
#' fit <- rclm(sqrt(cd4) ~ log10(vl) + sex, clinic_audit,
#'   error = me_validation(cd4 = "cd4_val", vl = "vl_val")
#' )
#' summary(fit)
"clinic_audit"

#' Simulated self-reported diet with biomarkers
#'
#' A biomarker design in the setting that Shaw, He and Shepherd (2018) estimated from the Women's
#' Health Initiative (WHI), with a smaller cohort: 5,000 women report their diet, 540 have
#' biomarkers, and 110 of those have them twice. No row is a real participant.
#'
#' The true model is `energy = 7.76 - 0.192 protein + 0.013 bmi`, with a residual standard deviation
#' of 0.2. (The paper prints 0.101, but its results need about 0.2.)
#'
#' Self-reports are biased, by `0.0054 - 0.0113 bmi` for energy and `0.207 + 0.0036 bmi` for
#' protein. They also have normal errors with standard deviations 0.3 and 0.112 and correlation
#' -0.12. Biomarkers are unbiased, with independent errors of standard deviation 0.084 and 0.186.
#'
#' @format A data frame with 5,000 rows and 7 columns. Intakes are already on the log scale.
#' \describe{
#'   \item{energy}{Log of self-reported energy intake, in kilocalories a day.}
#'   \item{protein}{Log of self-reported protein density, the percentage of energy from protein.}
#'   \item{bmi}{Body mass index.}
#'   \item{energy_bm, protein_bm}{The biomarkers, for 540 women; otherwise `NA`.}
#'   \item{energy_bm2, protein_bm2}{Their repeats, for 110 of those; otherwise `NA`.}
#' }
#' @inherit diet_repeats source
#' @references Shaw, P. A., He, J. and Shepherd, B. E. (2018). \doi{10.48550/arXiv.1811.10147}
#' @examples
#' fit <- rclm(energy ~ protein + bmi, whi_sim,
#'   error = me_biomarker(energy = "energy_bm", protein = c("protein_bm", "protein_bm2"))
#' )
#' summary(fit)
"whi_sim"
