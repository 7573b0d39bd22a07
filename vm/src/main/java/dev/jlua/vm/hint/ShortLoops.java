package dev.jlua.vm.hint;

/**
 * Keeps HotSpot from preparing a loop for thousands of passes.
 *
 * <p>HotSpot splits a loop whose counter has a constant step into three, and unrolls the middle
 * one. Most loops of the VM make a few passes. For those, that takes longer than the passes do, and
 * it was a fifth of HotSpot's compiling time. So the build adds {@link #zero} to the counter of
 * every loop that is not among the {@link LongLoops}.
 */
public final class ShortLoops {
  /** Never written. It is not final, so that HotSpot cannot know its value. */
  @SuppressWarnings("NonFinalStaticField")
  public static int zero;

  private ShortLoops() {}
}
