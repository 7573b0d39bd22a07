/**
 * What the exported {@code LuaScriptEngineFactory} needs of {@code javax.script} support.
 *
 * <p>The engine is built on the API, so the API cannot name it, and finds it as a service. This
 * package uses only the JDK.
 */
@NullMarked
package dev.jlua.vm.jsr223.spi;

import org.jspecify.annotations.NullMarked;
