package dev.pullwise.node.wire;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.proto.Control;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.timeout.ReadTimeoutException;
import io.netty.handler.timeout.ReadTimeoutHandler;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Frames in and out of one socket. Its pipeline is TLS if any, the frame decoder, then this. */
// A failed write surfaces as a closed connection, so nobody needs the futures.
@SuppressWarnings("FutureReturnValueIgnored")
public final class Connection extends ChannelInboundHandlerAdapter {
  /** Called on the network thread. A {@link PeerException} thrown here closes the connection. */
  public interface Listener {
    void onFrame(ByteBuf frame);

    /** Called once. The reason completes a sentence that starts with the peer's name. */
    void onClosed(String reason);

    /** Everything that had arrived has been read, so this is the moment to flush. */
    default void onDrained() {}

    default void onWritabilityChanged() {}
  }

  private final Channel channel;
  private final FrameDecoder decoder = new FrameDecoder();
  private final SlotBytes slots = new SlotBytes();
  private @Nullable Listener listener;
  private @Nullable ByteBuf unflushed;

  public Connection(Channel channel, @Nullable SslHandler tls) {
    this.channel = channel;
    if (tls != null) {
      channel.pipeline().addLast(tls);
    }
  }

  public Connection open(Listener first) {
    listener = first;
    channel.pipeline().addLast(decoder, this);
    return this;
  }

  /** The peer has proved itself: it may send full frames, and they go to {@code next}. */
  public void trust(Listener next) {
    decoder.allowFullFrames();
    listener = next;
  }

  public void closeWhenSilentFor(long millis) {
    channel.pipeline().addFirst(new ReadTimeoutHandler(millis, TimeUnit.MILLISECONDS));
  }

  public static Control parse(ByteBuf frame) {
    try {
      return Control.parseFrom(ByteBufUtil.getBytes(frame));
    } catch (InvalidProtocolBufferException e) {
      throw PeerException.brokeProtocol("it sent a frame that is no Control message");
    }
  }

  /** Any thread may call this. */
  public void send(Control message) {
    channel.writeAndFlush(framed(message), channel.voidPromise());
  }

  public void sendAndClose(Control message) {
    listener = null;
    channel.writeAndFlush(framed(message)).addListener(ChannelFutureListener.CLOSE);
  }

  /**
   * Queues a frame until {@link #flush}, so that many can share a system call. Returns its size.
   */
  public int write(Batch batch) {
    if (unflushed == null) {
      unflushed = channel.alloc().ioBuffer(SlotBytes.sizeBound(batch));
    }
    return slots.write(batch, unflushed);
  }

  public void flush() {
    if (unflushed != null) {
      ByteBuf frames = unflushed;
      unflushed = null;
      channel.writeAndFlush(frames, channel.voidPromise());
    }
  }

  public boolean isWritable() {
    return channel.isWritable();
  }

  public void setReading(boolean reading) {
    channel.config().setAutoRead(reading);
  }

  /** Closes without telling the listener. */
  public void close() {
    listener = null;
    if (unflushed != null) {
      unflushed.release();
      unflushed = null;
    }
    channel.close();
  }

  public void fail(String reason) {
    Listener last = listener;
    close();
    if (last != null) {
      last.onClosed(reason);
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf frame = (ByteBuf) message;
    try {
      if (listener != null) {
        listener.onFrame(frame);
      }
    } finally {
      frame.release();
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    if (listener != null) {
      listener.onDrained();
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (listener != null) {
      listener.onWritabilityChanged();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    fail("died or hung up");
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable thrown) {
    Throwable cause =
        thrown instanceof DecoderException && thrown.getCause() != null
            ? thrown.getCause()
            : thrown;
    if (cause instanceof PeerException) {
      fail(String.valueOf(cause.getMessage()));
    } else if (cause instanceof SSLException) {
      fail("failed the TLS handshake (" + cause.getMessage() + ")");
    } else if (cause instanceof ReadTimeoutException) {
      fail("fell silent");
    } else {
      fail(
          cause instanceof IOException
              ? "died or hung up"
              : "sent what could not be handled (" + cause + ")");
    }
  }

  private static ByteBuf framed(Control message) {
    byte[] body = message.toByteArray();
    return Unpooled.buffer(Protocol.LENGTH_BYTES + body.length)
        .writeInt(body.length)
        .writeBytes(body);
  }
}
