package dev.jlua.vm.host.setup;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.HeapImage;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.StandardLibraries;
import dev.jlua.vm.library.system.Host;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.SecureRandom;
import java.util.Map;

/**
 * A fresh sandbox that never runs or changes. Copying its heap takes a quarter of the time that
 * opening the libraries does. The copies share its hash seed, which is random for each JVM.
 */
final class SandboxModel {
  static final long SEED = new SecureRandom().nextLong() | 1;
  static final Vm VM = openTightly();
  static final HeapImage IMAGE = new HeapImage(VM.heap);

  private SandboxModel() {}

  /** A first try tells how large each page must be, so that every copy is small. */
  private static Vm openTightly() {
    Heap heap = new Heap(SEED);
    heap.pages.firstCellCounts = open(new Heap(SEED)).heap.pages.usedCellCounts();
    Vm model = open(heap);
    model.collector.collect();
    return model;
  }

  private static Vm open(Heap heap) {
    Vm vm = new Vm(heap);
    OutputStream nowhere = OutputStream.nullOutputStream();
    Host host = new Host(InputStream.nullInputStream(), nowhere, nowhere, Map.of(), null);
    new StandardLibraries(vm, host).openSandbox();
    return vm;
  }
}
