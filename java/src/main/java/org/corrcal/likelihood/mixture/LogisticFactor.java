package org.corrcal.likelihood.mixture;

/** An outcome of 0 or 1, given its log odds. */
public final class LogisticFactor extends Factor {
  public LogisticFactor(Column outcome, Predictor logOdds) {
    super(new Column[] {person -> 1 - 2 * outcome.at(person)}, logOdds);
  }

  @Override
  boolean multiplies() {
    return true;
  }

  @Override
  void weigh(Cell cell) {
    int n = cell.size;
    double[] against = cell.data[0];
    double[] chance = cell.spare[0];
    Vectors.multiply(against, cell.values[0], chance, n);
    Vectors.exp(chance, n);
    fromOdds(chance, cell.weight, n);
    if (cell.wanted[0]) {
      derivatives(against, chance, cell.first[0], cell.second[0], n);
    }
  }

  private static void fromOdds(double[] chance, double[] weight, int n) {
    for (int i = 0; i < n; i++) {
      double p = 1 / (1 + chance[i]);
      chance[i] = p;
      weight[i] *= p;
    }
  }

  private static void derivatives(double[] against, double[] chance, double[] first, double[] second, int n) {
    for (int i = 0; i < n; i++) {
      double p = chance[i];
      first[i] = against[i] * (p - 1);
      second[i] = p * (p - 1);
    }
  }
}
