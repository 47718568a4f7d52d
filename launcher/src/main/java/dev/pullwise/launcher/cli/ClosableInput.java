package dev.pullwise.launcher.cli;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/**
 * Standard input, which another thread can end while this one waits on it. Only a read through a
 * channel wakes when that is closed.
 */
final class ClosableInput extends FilterInputStream {
  private final FileChannel channel;

  ClosableInput() {
    this(new FileInputStream(FileDescriptor.in));
  }

  private ClosableInput(FileInputStream in) {
    super(in);
    channel = in.getChannel();
  }

  @Override
  public int read(byte[] buffer, int from, int length) throws IOException {
    return channel.read(ByteBuffer.wrap(buffer, from, length));
  }

  void end() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
