# The main job on real data: self-reported weight on self-reported height, corrected by the measured
# values of one person in three.
library(corrcal)

# The twelfth person's measured weight and height are swapped.
davis <- na.omit(carData::Davis[-12, ])
davis[seq_len(nrow(davis)) %% 3 != 0, c("weight", "height")] <- NA

fit <- rclm(repwt ~ repht + sex, davis, error = me_validation(repwt = "weight", repht = "height"))
print(summary(fit))
