package dev.jlua.vm.host.convert;

import org.jspecify.annotations.Nullable;

/** Makes the API's list of results. A lone number, which is common, needs no array or box. */
public interface ResultMaker<V> {
  V ofNumber(double number);

  V ofValues(@Nullable Object[] values);
}
