local env, userdata, thread = {}, newproxy(), coroutine.create(function() end)
print(debug.getfenv(debug.setfenv(userdata, env)) == env, debug.getfenv(debug.setfenv(thread, env)) == env)
print(debug.getfenv(1), pcall(debug.setfenv, {}, env))
print(debug.getregistry()._LOADED == package.loaded, debug.getregistry()["FILE*"] == getmetatable(io.stdout))
