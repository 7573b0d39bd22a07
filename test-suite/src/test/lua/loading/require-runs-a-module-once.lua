package.preload.counted = function(name) print("loading", name) return {} end
package.preload.silent = function() end
print(require("counted") == require("counted"), require("silent"))
package.preload.circular = function() return require("circular") end
print(pcall(require, "circular"))
