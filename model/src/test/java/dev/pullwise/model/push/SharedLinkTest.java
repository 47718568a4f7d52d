package dev.pullwise.model.push;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SharedLinkTest {
  private static final OnChange BY_ONE = new OnChange(1, 1, 1, 1000, true, null, 0);

  private static Pushes pair(String link, Share share) {
    return new Pushes()
        .sensor(link, BY_ONE, share, 0, 0, 0.5, 1, 1.5, 1.5)
        .sensor(link, BY_ONE, share, 0, 0, 2, 2, 2, 2);
  }

  @Test
  void anySensorMakesItsLinkSendAndTheOthersRideAlong() {
    // The second sensor's jump in slot 3 carries 0.5 for the first, which is then a step away only
    // at 1.5.
    assertThat(pair("a", Share.UNCOUNTED).sendsOf(0)).containsExactly(1, 3, 5);
    assertThat(pair("a", Share.UNCOUNTED).sendsOf(1)).containsExactly(1, 3, 5);
  }

  @Test
  void sensorsOnLinksOfTheirOwnSendApart() {
    assertThat(pair("", Share.UNCOUNTED).sendsOf(0)).containsExactly(1, 4);
    assertThat(pair("", Share.UNCOUNTED).sendsOf(1)).containsExactly(1, 3);
  }

  @Test
  void aLinkPaysOnceForAllItsSensors() {
    assertThat(pair("a", new Share(2, 6, 0)).sendsOf(1)).containsExactly(1, 3);
  }
}
