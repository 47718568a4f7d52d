package dev.pullwise.model.internal.estimator;

import dev.pullwise.model.algebra.Matrices;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/**
 * A Kalman filter on one block of sensors. Its state is each one's distance from its mean, in
 * spreads.
 */
final class Kalman {
  /**
   * One update moves the other sensors as a surprise of at most so many standard deviations would.
   */
  private static final double MOST_SURPRISE = 3;

  private final double[] keeps;
  private final DMatrixRMaj steady;
  private final DMatrixRMaj covariance;
  private final DMatrixRMaj column;
  private final double[] state;
  private final double[] kept;
  private long slot;

  Kalman(FittedModel.Together block, List<SensorDynamics> allDynamics) {
    keeps =
        Arrays.stream(block.sensors())
            .mapToDouble(sensor -> allDynamics.get(sensor).keeps())
            .toArray();
    steady = block.steady();
    covariance = steady.copy();
    column = new DMatrixRMaj(keeps.length, 1);
    state = new double[keeps.length];
    kept = new double[keeps.length];
  }

  double at(int member, long now) {
    return state[member] * SensorDynamics.power(keeps[member], now - slot);
  }

  /** An update that is older than the filter's latest counts as if it were as new. */
  void observe(int member, long sampledSlot, double distance) {
    if (sampledSlot > slot) {
      moveTo(sampledSlot);
    }
    double variance = covariance.get(member, member);
    if (variance > 1e-9) {
      double most = MOST_SURPRISE * Math.sqrt(variance);
      double surprise = Math.max(-most, Math.min(most, distance - state[member]));
      System.arraycopy(covariance.data, member * state.length, column.data, 0, state.length);
      Matrices.addScaled(state, surprise / variance, column.data);
      VectorVectorMult_DDRM.rank1Update(-1 / variance, covariance, column, column);
    }
    state[member] = distance;
  }

  /** For when the mean that the distance is counted from has moved. */
  void place(int member, double distance) {
    state[member] = distance;
  }

  private void moveTo(long later) {
    for (int member = 0; member < state.length; member++) {
      kept[member] = SensorDynamics.power(keeps[member], later - slot);
      state[member] *= kept[member];
    }
    for (int row = 0, cell = 0; row < state.length; row++) {
      for (int other = 0; other < state.length; other++, cell++) {
        covariance.data[cell] =
            steady.data[cell]
                + kept[row] * kept[other] * (covariance.data[cell] - steady.data[cell]);
      }
    }
    slot = later;
  }
}
