/**
 * The {@code mime.core} module: LuaSocket's filters for mail, which work on a text piece by piece.
 */
@NullMarked
package dev.jlua.modules.mime;

import org.jspecify.annotations.NullMarked;
