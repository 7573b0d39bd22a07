/**
 * The {@code cjson} and {@code cjson.safe} modules. The decoder and the encoder keep their open
 * tables on the Lua stack, so no nesting can overflow the Java stack.
 */
@NullMarked
package dev.jlua.modules.json;

import org.jspecify.annotations.NullMarked;
