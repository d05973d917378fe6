// Set by Shader::use(camera), in part coordinates.
uniform mat4 view_projection;
uniform vec3 eye_mm;
uniform vec3 camera_right;
uniform vec3 camera_up;

// The studio turns with the camera about z, so that every side of the part is well lit. Its x is to the
// camera's right, its y is level and away from the camera, and its z is up.
vec3 to_studio(vec3 v) {
  return vec3(dot(v.xy, camera_right.xy), v.y * camera_right.x - v.x * camera_right.y, v.z);
}
