package dev.pullwise.node.wire;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import java.nio.ByteOrder;

/** Cuts the stream into frames, and refuses an oversized one before buffering any of it. */
final class FrameDecoder extends LengthFieldBasedFrameDecoder {
  private int limit = Protocol.HANDSHAKE_FRAME_BYTES;

  FrameDecoder() {
    super(Integer.MAX_VALUE, 0, Protocol.LENGTH_BYTES, 0, Protocol.LENGTH_BYTES);
  }

  void allowFullFrames() {
    limit = Protocol.FRAME_BYTES;
  }

  @Override
  protected long getUnadjustedFrameLength(ByteBuf buffer, int offset, int width, ByteOrder order) {
    long length = super.getUnadjustedFrameLength(buffer, offset, width, order);
    if (length > limit) {
      buffer.skipBytes(buffer.readableBytes());
      throw PeerException.brokeProtocol(
          "it announced a frame of " + length + " bytes, over the limit of " + limit);
    }
    return length;
  }
}
