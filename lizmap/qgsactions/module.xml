<?xml version="1.0" encoding="UTF-8"?>
<module xmlns="http://jelix.org/ns/module/1.0">
  <info id="qgsactions@qgs-actions" name="qgsactions">
    <version>1.0.0</version>
    <label lang="en_US">qgs-actions</label>
    <description lang="en_US">Connects Lizmap to a qgs-actions server.</description>
    <license>MIT</license>
  </info>
  <dependencies>
    <module name="jacl2db"/>
    <module name="lizmap"/>
    <module name="view"/>
  </dependencies>
</module>
