package dev.jlua.vm.library.load;

import dev.jlua.io.ByteStrings;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.ResultPusher;
import java.io.IOException;
import java.io.InputStream;

/** An entry of {@code package.loaders} that finds modules in one folder of a class path. */
public final class ClassPathSearcher extends Library {
  private static final String[] ENDINGS = {".lua", ".luac", "/init.lua", "/init.luac"};
  private static final int MAX_NAME_LENGTH = 255;

  /** A class loader may open many jars for one name. */
  private static final int STEPS_PER_LOOKUP = 1000;

  private final ChunkLoader loader;
  private final ClassLoader classes;
  private final String folder;

  /** The folder is empty or ends with a slash. */
  public ClassPathSearcher(ChunkLoader loader, ClassLoader classes, String folder) {
    super("package", new String[] {"class_path_searcher"});
    this.loader = loader;
    this.classes = classes;
    this.folder = folder;
  }

  @Override
  public void open(Vm vm) {
    long searchers = FieldAccess.get(vm, FieldAccess.get(vm, vm.globals(), "package"), "loaders");
    long searcher = newFunction(vm, 0);
    vm.push(searcher);
    Tables.shift(vm.heap, searchers, 2, Tables.length(vm.heap, searchers), true);
    Tables.setIndex(vm.heap, searchers, 2, searcher);
  }

  @Override
  public int call(Vm vm, int id) {
    String name = ArgumentCheck.text(vm, 1);
    if (!isPlain(name)) {
      return ResultPusher.text(vm, "\n\tno resource can have this name");
    }
    String stem = folder + name.replace('.', '/');
    for (String ending : ENDINGS) {
      vm.charge(STEPS_PER_LOOKUP);
      if (load(vm, name, stem + ending)) {
        return 1;
      }
    }
    return ResultPusher.text(vm, "\n\tno resource '" + ByteStrings.encode(stem) + ".lua'");
  }

  private boolean load(Vm vm, String name, String resource) {
    String shown = ByteStrings.encode(resource);
    String reason;
    try (InputStream in = classes.getResourceAsStream(resource)) {
      if (in == null || loader.loadContents(in, shown)) {
        return in != null;
      }
      reason = ArgumentCheck.toText(vm, vm.pop());
    } catch (IOException e) {
      reason = ByteStrings.encode(String.valueOf(e.getMessage()));
    }
    throw vm.error("error loading module '" + name + "' from '" + shown + "':\n\t" + reason);
  }

  /** Only such a name is sure to stay inside the folder, however a class loader reads it. */
  private static boolean isPlain(String name) {
    boolean startsPart = true;
    for (int at = 0; at < name.length(); at++) {
      char c = name.charAt(at);
      boolean isSeparator = c == '.' || c == '/';
      boolean isWord = c < 0x80 && (Character.isLetterOrDigit(c) || c == '_' || c == '-');
      if (isSeparator ? startsPart : !isWord) {
        return false;
      }
      startsPart = isSeparator;
    }
    return !startsPart && name.length() <= MAX_NAME_LENGTH;
  }
}
