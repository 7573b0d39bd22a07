-- Final slashes, special files, and a working folder that is renamed.
local show = require "show"
local lfs = require "lfs"
local top = lfs.currentdir()

io.open("file", "w"):close()
lfs.mkdir("folder")
show(os.rename("file", "missing/"))
show(os.rename("file", "folder/"))
show(os.rename("absent", "missing/"))
show(os.rename("folder", "moved/"), lfs.attributes("moved", "mode"))
show(lfs.link("file", "hard/"))
show(lfs.link("file/", "hard"))
show(lfs.link("file", "soft/", true))
for index, target in ipairs{"moved/", "a//b", "-x/", "caf\195\169\255//"} do
  show(lfs.link(target, "link" .. index, true), lfs.symlinkattributes("link" .. index, "target"))
end
show(lfs.link("moved/", "link1", true))

os.execute("mkfifo fifo")
show(lfs.touch("fifo", 1000, 2000), lfs.attributes("fifo", "access"), lfs.attributes("fifo", "modification"))
show(lfs.touch("fifo"), lfs.attributes("fifo", "modification") > 1e9)

lfs.mkdir("before")
lfs.chdir("before")
io.open("inside", "w"):close()
os.rename(top .. "/before", top .. "/after")
lfs.mkdir(top .. "/before")
show(io.type(io.open("inside")), os.execute("test -f inside"), lfs.currentdir():sub(#top + 1))
show(os.remove("inside"), lfs.rmdir(top .. "/after"), lfs.mkdir(top .. "/after"))
show(io.open("new", "w"))
