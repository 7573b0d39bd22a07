/** The compiler need not be named: the VM finds it on the module path. */
module example {
  requires dev.jlua.vm;
}
