package dev.pullwise.channel;

import com.google.protobuf.ByteString;
import dev.pullwise.model.filter.Background;
import dev.pullwise.model.filter.Estimates;
import dev.pullwise.node.Codecs;
import dev.pullwise.proto.ChannelSetup;
import java.util.Arrays;
import java.util.List;

/** What the estimate starts from, on the wire. */
final class EstimateCodec {
  private EstimateCodec() {}

  static ChannelSetup.Estimate encode(Estimates.Setting setting) {
    var message = ChannelSetup.Estimate.newBuilder().setTimes(ByteString.copyFrom(setting.times()));
    Background background = setting.background();
    if (background != null) {
      message.setUsualWait(background.usualWait());
      background
          .pasts()
          .forEach(
              past ->
                  message
                      .addPastsBuilder()
                      .setTimes(ByteString.copyFrom(past.times()))
                      .addAllReadings(Arrays.stream(past.readings()).boxed().toList()));
    }
    return message.build();
  }

  static Estimates.Setting decode(ChannelSetup.Estimate message) {
    List<Background.Past> pasts =
        message.getPastsList().stream()
            .map(
                past ->
                    new Background.Past(
                        Codecs.array(past.getReadingsList()), past.getTimes().toByteArray()))
            .toList();
    return new Estimates.Setting(
        message.getUsualWait() == 0 ? null : new Background(message.getUsualWait(), pasts),
        message.getTimes().toByteArray());
  }
}
