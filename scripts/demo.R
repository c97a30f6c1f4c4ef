# The main job on real data: self-reported weight on self-reported height, corrected by the measured
# values of one person in three.
library(corrcal)

davis <- na.omit(carData::Davis)
# This person's measured weight and height were entered the wrong way round.
davis["12", c("weight", "height")] <- davis["12", c("height", "weight")]
davis[seq_len(nrow(davis)) %% 3 != 0, c("weight", "height")] <- NA

measured <- me_validation(repwt = "weight", repht = "height")
fit <- rclm(repwt ~ repht + sex, davis, error = measured, method = "adaptive")
print(summary(fit))
