/** What the VM's sources say to the build. Nothing here changes what the code does. */
@NullMarked
package dev.jlua.vm.hint;

import org.jspecify.annotations.NullMarked;
