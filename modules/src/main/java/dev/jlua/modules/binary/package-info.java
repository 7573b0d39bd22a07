/** The modules {@code cmsgpack} and {@code struct}, as the scripts of Redis have them. */
@NullMarked
package dev.jlua.modules.binary;

import org.jspecify.annotations.NullMarked;
