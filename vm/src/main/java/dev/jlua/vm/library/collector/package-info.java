/** How scripts control the collector: {@code collectgarbage}, and the module {@code jlua.gc}. */
@NullMarked
package dev.jlua.vm.library.collector;

import org.jspecify.annotations.NullMarked;
