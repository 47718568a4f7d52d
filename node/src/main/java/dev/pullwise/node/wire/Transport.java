package dev.pullwise.node.wire;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.TimeUnit;

/** A process's one network thread. It owns every connection and all of an agent's state. */
public final class Transport implements AutoCloseable {
  private final boolean epoll;
  private final EventLoopGroup group;

  static {
    // Netty wants it only to name channels, and warns where a host has no network card to take it
    // from.
    System.getProperties().putIfAbsent("io.netty.machineId", "02:00:00:00:00:01");
  }

  private Transport(boolean epoll) {
    this.epoll = epoll;
    group =
        new MultiThreadIoEventLoopGroup(
            1,
            new DefaultThreadFactory("network", true),
            epoll ? EpollIoHandler.newFactory(0, BriefPolling::new) : NioIoHandler.newFactory());
  }

  /** Epoll where it loads, NIO elsewhere. */
  public static Transport fastest() {
    return new Transport(Epoll.isAvailable());
  }

  /** NIO, which starts sooner, for a process that passes no ticks. */
  public static Transport portable() {
    return new Transport(false);
  }

  public EventLoop loop() {
    return group.next();
  }

  // Without TCP_NODELAY at both ends, Nagle's algorithm holds a tick for 40 ms.
  Bootstrap client() {
    return new Bootstrap()
        .group(group)
        .channel(epoll ? EpollSocketChannel.class : NioSocketChannel.class)
        .option(ChannelOption.TCP_NODELAY, true);
  }

  public ServerBootstrap server() {
    return new ServerBootstrap()
        .group(group)
        .channel(epoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
        .childOption(ChannelOption.TCP_NODELAY, true);
  }

  @Override
  public void close() {
    group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
  }
}
