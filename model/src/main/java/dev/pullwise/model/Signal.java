package dev.pullwise.model;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import org.apiguardian.api.API;

/**
 * What kind of thing a sensor reads. It says how far apart two readings are, and how to guess
 * between them.
 */
@API(status = INTERNAL)
public enum Signal {
  /** A quantity that may rise and fall, such as a temperature. */
  LEVEL,
  /** Two states, with nothing between them. */
  SWITCH,
  /** A total that only rises, until it starts again. */
  COUNTER,
  /** A direction in degrees, where 359 lies next to 0. */
  ANGLE;

  /** The degrees in a full circle. */
  public static final int TURN = 360;

  /** The reading, written as near to another as it can be: an angle of 359 beside 1 is -1. */
  public double beside(double other, double reading) {
    return this == ANGLE ? reading - TURN * Math.rint((reading - other) / TURN) : reading;
  }

  /** How far apart two readings are. For an angle, that is the short way round. */
  public double distance(double one, double other) {
    return Math.abs(one - beside(one, other));
  }

  /** As options, scenarios and JSON spell it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
