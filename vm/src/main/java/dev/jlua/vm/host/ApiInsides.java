package dev.jlua.vm.host;

import dev.jlua.vm.host.setup.Settings;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Opens the API's objects for {@code dev.jlua.vm.tooling}. The API fills this in, so neither of the
 * two packages needs to see the other's private parts.
 *
 * @param <B> the API's builder
 * @param <L> its state
 * @param <F> its function
 */
public abstract class ApiInsides<B, L, F> {
  private static final AtomicReference<@Nullable ApiInsides<?, ?, ?>> INSTALLED =
      new AtomicReference<>();

  private final List<Class<?>> types;

  protected ApiInsides(Class<B> builder, Class<L> state, Class<F> function) {
    types = List.of(builder, state, function);
  }

  /** Is called once, when the API's builder is first used. */
  public static void install(ApiInsides<?, ?, ?> insides) {
    INSTALLED.set(insides);
  }

  /** Returns the one instance. A builder must have been made before. */
  @SuppressWarnings("unchecked") // The classes have been compared.
  public static <B, L, F> ApiInsides<B, L, F> of(
      Class<B> builder, Class<L> state, Class<F> function) {
    ApiInsides<?, ?, ?> insides = Objects.requireNonNull(INSTALLED.get());
    if (!insides.types.equals(List.of(builder, state, function))) {
      throw new IllegalArgumentException("the API's types are " + insides.types);
    }
    return (ApiInsides<B, L, F>) insides;
  }

  public abstract Settings settingsOf(B builder);

  public abstract HostState stateOf(L lua);

  public abstract F functionOf(Anchor anchor);
}
