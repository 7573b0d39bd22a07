package dev.jlua.snapshot;

import org.jspecify.annotations.Nullable;

/** What a node stands for. In a file, this is told by its DevTools type and its name's start. */
public enum NodeKind {
  STRING("string", "string", ""),
  TABLE("table", "object", "table"),
  CLOSURE("closure", "closure", "function"),
  NATIVE("native", "closure", "native"),
  UPVALUE("upvalue", "object", "upvalue"),
  PROTO("proto", "code", "proto"),
  USERDATA("userdata", "native", "userdata"),
  THREAD("thread", "object", "thread"),
  /** No object: the root, and memory that is on the books but belongs to the VM. */
  INTERNAL("internal", "synthetic", "(");

  private static final NodeKind[] ALL = values();

  private final String label;
  private final String type;
  private final String prefix;

  NodeKind(String label, String type, String prefix) {
    this.label = label;
    this.type = type;
    this.prefix = prefix;
  }

  /** Returns the word that tables and JSON output use. */
  public String label() {
    return label;
  }

  /** Returns the DevTools node type. */
  public String type() {
    return type;
  }

  /** Returns how the name of such a node starts. */
  public String prefix() {
    return prefix;
  }

  public static NodeKind ofOrdinal(int ordinal) {
    return ALL[ordinal];
  }

  public static @Nullable NodeKind of(String type, String name) {
    for (NodeKind kind : ALL) {
      if (kind.type.equals(type) && name.startsWith(kind.prefix)) {
        return kind;
      }
    }
    return null;
  }
}
