-- Looking for optional modules that are not there.
local function run()
  local path, cpath, failures = package.path, package.cpath, 0
  package.path, package.cpath = "./?.lua;./?/init.lua;./lib/?.lua;./lib/?/init.lua", "./?.so"
  for i = 1, 2e4 do
    if not pcall(require, "absent.module" .. i % 10) then failures = failures + 1 end
  end
  package.path, package.cpath = path, cpath
  return failures
end

if ... then return run end
print(run())
