<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-satgui">
    <comment>satgui workbench file</comment>
    <sub-class-of type="application/json"/>
    <icon name="satgui"/>
    <glob pattern="*.satgui"/>
  </mime-type>
</mime-info>
