<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-windapp">
    <comment>Windapp project</comment>
    <icon name="windapp"/>
    <glob pattern="*.windapp"/>
  </mime-type>
</mime-info>
