package dev.jlua.tools.reader;

import java.io.IOException;

/** A file is cut, damaged or no snapshot of ours. The message follows the file's name. */
public final class BadSnapshotException extends IOException {
  private static final long serialVersionUID = 1;

  BadSnapshotException(String message) {
    super(message);
  }

  static BadSnapshotException damaged(String how) {
    return new BadSnapshotException("the snapshot is damaged: " + how);
  }

  static BadSnapshotException foreign(String why) {
    return new BadSnapshotException("not a jlua heap snapshot: " + why);
  }
}
