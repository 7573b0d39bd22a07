package dev.jlua.chunk.compare;

import java.util.ArrayList;
import java.util.List;

/** Lines up two lists by their longest common subsequence. */
final class Alignment {
  static final int ABSENT = -1;

  /** Past this size of table, all between the common start and end counts as changed. */
  private static final long MOST_CELLS = 16_000_000;

  /** An index in each list: of two equal items, or of one item and {@link #ABSENT}. */
  record Pair(int left, int right) {
    boolean matches() {
      return left != ABSENT && right != ABSENT;
    }
  }

  private Alignment() {}

  static List<Pair> of(List<?> left, List<?> right) {
    int shorter = Math.min(left.size(), right.size());
    List<Pair> pairs = new ArrayList<>();
    int head = 0;
    for (; head < shorter && left.get(head).equals(right.get(head)); head++) {
      pairs.add(new Pair(head, head));
    }
    int leftEnd = left.size();
    int rightEnd = right.size();
    while (Math.min(leftEnd, rightEnd) > head
        && left.get(leftEnd - 1).equals(right.get(rightEnd - 1))) {
      leftEnd--;
      rightEnd--;
    }
    alignMiddle(left.subList(head, leftEnd), right.subList(head, rightEnd), head, pairs);
    while (leftEnd < left.size()) {
      pairs.add(new Pair(leftEnd++, rightEnd++));
    }
    return pairs;
  }

  private static void alignMiddle(List<?> left, List<?> right, int offset, List<Pair> pairs) {
    int i = 0;
    int j = 0;
    if ((left.size() + 1L) * (right.size() + 1L) <= MOST_CELLS) {
      int[][] common = commonLengths(left, right);
      while (i < left.size() && j < right.size()) {
        if (left.get(i).equals(right.get(j))) {
          pairs.add(new Pair(offset + i++, offset + j++));
        } else if (common[i + 1][j] >= common[i][j + 1]) {
          pairs.add(new Pair(offset + i++, ABSENT));
        } else {
          pairs.add(new Pair(ABSENT, offset + j++));
        }
      }
    }
    while (i < left.size()) {
      pairs.add(new Pair(offset + i++, ABSENT));
    }
    while (j < right.size()) {
      pairs.add(new Pair(ABSENT, offset + j++));
    }
  }

  /** Returns the length of the longest common subsequence of each two tails. */
  private static int[][] commonLengths(List<?> left, List<?> right) {
    int[][] common = new int[left.size() + 1][right.size() + 1];
    for (int i = left.size() - 1; i >= 0; i--) {
      for (int j = right.size() - 1; j >= 0; j--) {
        common[i][j] =
            left.get(i).equals(right.get(j))
                ? common[i + 1][j + 1] + 1
                : Math.max(common[i + 1][j], common[i][j + 1]);
      }
    }
    return common;
  }
}
