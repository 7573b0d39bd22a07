package dev.jlua.snapshot;

import java.util.List;

/** The columns and type names of the tables in a snapshot, in the order that V8 gives them. */
public final class SnapshotLayout {
  /** Goes up when an older reader would misread a file. Every earlier version stays readable. */
  public static final int VERSION = 1;

  public static final List<String> NODE_FIELDS =
      words("type name id self_size edge_count trace_node_id detachedness");
  public static final List<String> NODE_TYPES =
      words("hidden array string object code closure regexp number native synthetic");
  public static final List<String> EDGE_FIELDS = words("type name_or_index to_node");
  public static final List<String> EDGE_TYPES =
      words("context element property internal hidden shortcut weak");
  public static final List<String> LINE_FIELDS =
      words("function_id name script_name script_id line column");
  public static final List<String> TRACE_FIELDS =
      words("id function_info_index count size children");
  public static final List<String> SAMPLE_FIELDS = words("timestamp_us last_assigned_id");
  public static final List<String> LOCATION_FIELDS = words("object_index script_id line column");

  private SnapshotLayout() {}

  private static List<String> words(String text) {
    return List.of(text.split(" "));
  }
}
