package dev.pullwise.model.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apache.commons.rng.UniformRandomProvider;
import org.apiguardian.api.API;

/** When one sensor sends. One instance serves any number of its copies and replications. */
@API(status = INTERNAL)
public sealed interface PushRule permits OnChange, StockRule, PushTable, PushLadder {
  /** One sensor's state. It is told its own readings, sends and acks, and nothing else. */
  interface Sender {
    /** Called once in every slot, which counts from 1. */
    boolean wants(int slot, int level, double reading);

    /** What it saw in this slot has been paid for and sent. */
    void sent(int slot, double reading);

    /** What it sent in {@code sampledSlot} has arrived, and is the newest to have done so. */
    void acked(int sampledSlot, int level, double reading);
  }

  /** Whether the receiver answers each arrival. */
  boolean acknowledged();

  Sender start(PushAllowance budget, UniformRandomProvider coins);
}
