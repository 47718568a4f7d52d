package dev.pullwise.channel;

import com.google.protobuf.ByteString;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.internal.estimator.Estimates;
import dev.pullwise.model.internal.estimator.History;
import dev.pullwise.node.Codecs;
import dev.pullwise.proto.ChannelSetup;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What the estimate starts from, on the wire. */
final class EstimateCodec {
  private EstimateCodec() {}

  static ChannelSetup.Estimate encode(Estimates.Setting setting) {
    var message = ChannelSetup.Estimate.newBuilder().setTimes(ByteString.copyFrom(setting.times()));
    History history = setting.history();
    if (history != null) {
      message.setUsualWait(history.usualWait());
      history
          .pasts()
          .forEach(
              past ->
                  message
                      .addPastsBuilder()
                      .setSignal(Codecs.encode(past.signal()))
                      .setTimes(ByteString.copyFrom(past.times()))
                      .addAllReadings(Arrays.stream(past.readings()).boxed().toList()));
    }
    return message.build();
  }

  static Estimates.Setting decode(ChannelSetup.Estimate message, Map<Integer, Transitions> chains) {
    List<History.Past> pasts =
        message.getPastsList().stream()
            .map(
                past ->
                    new History.Past(
                        Codecs.array(past.getReadingsList()),
                        past.getTimes().toByteArray(),
                        Codecs.signal(past.getSignal())))
            .toList();
    return new Estimates.Setting(
        message.getUsualWait() == 0 ? null : new History(message.getUsualWait(), pasts),
        message.getTimes().toByteArray(),
        chains);
  }
}
