package dev.pullwise.report.paper;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.Scores;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.policy.MarkovianPolicy;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.policy.Policy;
import dev.pullwise.model.policy.TablePolicy;
import dev.pullwise.model.schedule.PolicySchedule;
import java.util.Arrays;
import org.hipparchus.distribution.continuous.NormalDistribution;

/**
 * The exact mean and standard deviation of one replication's mean NGoE, for a memoryless source.
 * They come from carrying the running sum's first two moments through every state, slot by slot.
 */
record NgoeLaw(double mean, double deviation) {
  /** Past this many slots, the mean has settled and the variance just falls with the length. */
  private static final int MOST_SLOTS = 20_000;

  /** By the normal law, which a mean over many slots follows closely. */
  double shareBelow(double ngoe) {
    return new NormalDistribution(mean, deviation).cumulativeProbability(ngoe);
  }

  static NgoeLaw of(Plan plan, int runSlots) {
    int slots = Math.min(runSlots, MOST_SLOTS);
    SensorModel model = plan.models().get(0);
    Policy policy = ((PolicySchedule) plan.decision().schedule()).policy();
    Scores scores = model.goeScores();
    double[] law = model.sensor().source().transitions().stationary();
    double loss = model.link().meanLoss();
    // At [queries in the last slot][age - 1][level]: the probability, and the sum and its square
    // weighted by it.
    double[][][][] now = new double[2][scores.maxAge()][law.length][3];
    double startsPulling = policy instanceof MarkovianPolicy chain ? chain.rate() : 0;
    now[0][0][0][0] = 1 - startsPulling;
    now[1][0][0][0] = startsPulling;
    for (int slot = 1; slot <= slots; slot++) {
      double[][][][] next = new double[2][scores.maxAge()][law.length][3];
      double[] delivered = new double[3];
      for (int state = 0; state < 2 * scores.maxAge() * law.length; state++) {
        int level = state / 2 % law.length;
        int age = state / 2 / law.length + 1;
        int older = Math.min(age + 1, scores.maxAge());
        double[] moments = now[state % 2][age - 1][level];
        double pull = pullChance(policy, slot, age, level, state % 2 == 1);
        add(next[0][older - 1][level], moments, 1 - pull, scores.ngoe(older, level, 0));
        add(next[1][older - 1][level], moments, pull * loss, scores.ngoe(older, level, 1));
        add(delivered, moments, pull * (1 - loss), 0);
      }
      for (int level = 0; level < law.length; level++) {
        add(next[1][0][level], delivered, law[level], scores.ngoe(1, level, 1));
      }
      now = next;
    }
    double[] all = new double[3];
    Arrays.stream(now)
        .flatMap(Arrays::stream)
        .flatMap(Arrays::stream)
        .forEach(moments -> add(all, moments, 1, 0));
    return new NgoeLaw(
        all[1] / slots, Math.sqrt(Math.max(1e-18, all[2] - all[1] * all[1]) / slots / runSlots));
  }

  private static double pullChance(
      Policy policy, int slot, int age, int level, boolean pulledLast) {
    if (policy instanceof MarkovianPolicy chain) {
      return pulledLast ? chain.keepPulling() : chain.startPulling();
    }
    return policy instanceof PeriodicPolicy periodic
        ? (periodic.pullsIn(slot) ? 1 : 0)
        : ((TablePolicy) policy).table().pullProbability(age, level);
  }

  private static void add(double[] to, double[] from, double chance, double score) {
    to[0] += chance * from[0];
    to[1] += chance * (from[1] + score * from[0]);
    to[2] += chance * (from[2] + 2 * score * from[1] + score * score * from[0]);
  }
}
