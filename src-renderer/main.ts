import { mount } from 'svelte';
import App from './App.svelte';
import './styles/base.css';
import './styles/controls.css';
import './styles/font.css';

// Charts draw their text once, on a canvas, so the font has to be there first.
await document.fonts.load('12px Inter');
mount(App, { target: document.body });
