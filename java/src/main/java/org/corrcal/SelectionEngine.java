package org.corrcal;

import java.util.Arrays;
import java.util.Locale;
import org.corrcal.core.Flat;
import org.corrcal.design.Family;
import org.corrcal.design.Response.Companion;
import org.corrcal.selection.Audit;
import org.corrcal.selection.Pilot;
import org.corrcal.selection.Wave;

/**
 * The interface for choosing records to audit, with the conventions of {@link Engine}: {@link #open} an audit, add
 * what is known, {@link #draw} a wave, and free the handle with {@link Engine#close}.
 */
public final class SelectionEngine {
  private SelectionEngine() {}

  /**
   * Opens the audit of N records and returns its handle.
   *
   * @param family "linear", or as for {@link Outcomes#setFamily}
   * @param columns the first measure of the regressors, the outcome or event, and the companions
   * @param roles those of the companions, as for {@link Outcomes#addCompanion}
   * @param naive the intercept (any number for Cox's model) and the slopes that those columns give
   * @param weights N sampling weights
   * @param prone the error-prone columns, ascending
   */
  public static int open(String family, double[] columns, String[] roles, double[] naive, double[] weights,
      int[] prone) {
    Companion[] companions = Arrays.stream(roles).map(role -> Companion.valueOf(role.toUpperCase(Locale.ROOT)))
        .toArray(Companion[]::new);
    return Handles.add(new Audit(Family.named(family), Flat.split(columns, weights.length), companions, naive, weights,
        prone));
  }

  /**
   * Adds the earlier waves.
   *
   * @param records those audited
   * @param second their second measures of the error-prone columns
   * @param chances each of the N records' chance of being among them
   * @param coefficients the corrected intercept and slopes
   * @param use the name of a {@link Pilot.Use}, in any case
   */
  public static int setPilot(int audit, int[] records, double[] second, double[] chances, double[] coefficients,
      String use) {
    audit(audit).setPilot(records, Flat.split(second, records.length), chances, coefficients,
        Pilot.Use.valueOf(use.toUpperCase(Locale.ROOT)));
    return audit;
  }

  /** Adds N labels from 0 for groups whose errors may differ. Suspected ones need less evidence. */
  public static int addPredictor(int audit, int[] labels, boolean suspected) {
    audit(audit).addPredictor(labels, suspected);
    return audit;
  }

  /** Sets N labels from 0. */
  public static int setClusters(int audit, int[] labels) {
    audit(audit).setClusters(labels);
    return audit;
  }

  /** Makes people the unit of the audit: for each of the N records, the one that stands for its person. */
  public static int setPeople(int audit, int[] representatives) {
    audit(audit).setPeople(representatives);
    return audit;
  }

  /** Bars records from the next wave. */
  public static int exclude(int audit, int[] records) {
    audit(audit).exclude(records);
    return audit;
  }

  /** See {@link Audit#residuals}. */
  public static double[] residuals(int audit) {
    return audit(audit).residuals();
  }

  /** Draws a wave for some coefficients, 0 being the intercept. Returns a handle that must be closed too. */
  public static int draw(int audit, int[] terms, int size, int seed) {
    return Handles.add(new Wave(audit(audit), terms, size, seed));
  }

  /** See {@link Wave#selected}. */
  public static int[] selected(int wave) {
    return wave(wave).selected();
  }

  /** See {@link Wave#probabilities}. */
  public static double[] probabilities(int wave) {
    return wave(wave).probabilities();
  }

  /** See {@link Wave#standardErrors}. */
  public static double[] standardErrors(int wave) {
    return wave(wave).standardErrors();
  }

  /** See {@link Wave#predictive}. */
  public static int[] predictive(int wave) {
    return wave(wave).predictive();
  }

  private static Audit audit(int handle) {
    return Handles.get(handle, Audit.class);
  }

  private static Wave wave(int handle) {
    return Handles.get(handle, Wave.class);
  }
}
